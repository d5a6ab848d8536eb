import { SpanStatusCode } from '@opentelemetry/api';
import { defineCollapser, defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { lastValueFrom, Observable, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { never, outcomeOf, sleep, useFreshEngine } from '../../../core/test/support/harness.js';
import { inSpan, mark, useTracing } from './sdk.js';

useFreshEngine();
const tracing = useTracing();

const CALLERS = ['A', 'B', 'C'];
const fail = () => Promise.reject(new Error('down'));
const command = (body, options = {}) => defineCommand(body, { commandKey: 'call', ...options });
const fromEachCaller = (task) =>
  outcomeOf(Promise.allSettled(CALLERS.map((name) => inSpan(name, () => task(name)))));
const underEachCaller = (path) => CALLERS.map((name) => `${name} > ${path}`);

async function work() {
  await sleep(10);
  mark('work');
}

describe("the span is active, under its own caller's,", () => {
  it('in the body and not after it', async () => {
    const call = command(work);
    await fromEachCaller(() => call().then(() => mark('after')));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
    expect(tracing.paths('after')).toEqual(underEachCaller('after'));
  });

  it('in the `then` of a lazy query', async () => {
    const query = () => ({ then: (resolve) => resolve(mark('work')) });
    await fromEachCaller(command(query));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
  });

  it('after a wait in the queue', async () => {
    await fromEachCaller(command(work, { threadPoolProperties: { coreSize: 1, maxQueueSize: 5 } }));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
  });

  it('in a fallback after a timeout, whose timer all calls share', async () => {
    await fromEachCaller(command(never, { fallback: work }));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
  });

  it('in a fallback that was held back', async () => {
    const commandProperties = {
      'fallback.isolation.semaphore.maxConcurrentRequests': 1,
      'circuitBreaker.forceOpen': true,
    };
    await fromEachCaller(command(work, { fallback: async () => mark('work'), commandProperties }));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
  });

  it('in a fallback that is a command', async () => {
    const second = defineCommand(fail, { commandKey: 'second', fallback: work });
    await fromEachCaller(command(fail, { fallback: second }));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > second > work'));
  });

  it('in every attempt', async () => {
    await fromEachCaller(command(() => work().then(fail), { retry: { attempts: 2, backoff: 5 } }));
    expect(tracing.paths('work')).toEqual([
      ...underEachCaller('call > work'),
      ...underEachCaller('call > work'),
    ]);
    expect(tracing.named('call').map(({ attributes }) => attributes['hystrix.attempts'])).toEqual([2, 2, 2]);
  });
});

describe('a stream', () => {
  async function* values() {
    yield 1;
    await work();
    yield 2;
  }
  const observable = () =>
    new Observable((subscriber) => {
      void work().then(() => (subscriber.next(1), subscriber.complete()));
    });
  async function read(stream) {
    for await (const _value of stream) mark('reader');
  }

  it('has its span active in the generator, and not in the reader', async () => {
    const call = command(values);
    await fromEachCaller(() => read(call()));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
    expect(new Set(tracing.paths('reader'))).toEqual(new Set(underEachCaller('reader')));
  });

  it('has it active in the fallback', async () => {
    const call = command(fail, { executionType: 'ITERABLE', fallback: values });
    await fromEachCaller(() => read(call()));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
  });

  it('has a span for each subscription, which the subscriber is outside of', async () => {
    const stream = command(observable, { executionType: 'OBSERVABLE' })();
    await fromEachCaller(() => lastValueFrom(stream.pipe(tap(() => mark('reader')))));
    expect(tracing.paths('work')).toEqual(underEachCaller('call > work'));
    expect(tracing.paths('reader')).toEqual(underEachCaller('reader'));
  });

  it('that nothing announced ends the span of its first call', async () => {
    await outcomeOf(inSpan('A', () => lastValueFrom(command(observable)())));
    expect(tracing.paths('call')).toEqual(['A > call', 'A > call']);
    expect(tracing.named('call').map(({ attributes }) => attributes['hystrix.outcome'])).toEqual([
      'withdrawn',
      'success',
    ]);
  });

  it.each([
    ['the body', values, 'cancelled'],
    ['the fallback', fail, 'failure'],
  ])('that is left in %s ends its span', async (_part, body, outcome) => {
    for await (const _value of command(body, { executionType: 'ITERABLE', fallback: values })()) break;
    expect(tracing.spans).toMatchObject([
      { ended: true, status: { code: SpanStatusCode.UNSET }, attributes: { 'hystrix.outcome': outcome } },
    ]);
  });
});

describe('a batch', () => {
  const load = (ids) => work().then(() => ids);

  it('of all requests starts a trace, in the span of its command, which links to each caller once', async () => {
    const getOne = defineCollapser(command(load), { scope: 'GLOBAL', collapserKey: 'getOne' });
    await fromEachCaller((name) => Promise.all([getOne(name), getOne('shared')]));
    expect(tracing.paths('work')).toEqual(['call > work']);
    const [batch] = tracing.named('call');
    expect(tracing.linksOf(batch)).toEqual(CALLERS);
    expect(batch.attributes).toMatchObject({ 'hystrix.collapser': 'getOne', 'hystrix.batch.requests': 6 });
  });

  it("of one request stays in that request's trace, also when it leaves full", async () => {
    const getOne = defineCollapser(command(load), { collapserProperties: { maxRequestsInBatch: 2 } });
    await HystrixRequestContext.run(() => fromEachCaller(getOne));
    expect(tracing.paths('call')).toEqual(['A > call', 'C > call']);
    expect(tracing.named('call').map(tracing.linksOf)).toEqual([['A', 'B'], ['C']]);
  });

  it('does not pass its links on to a batch command that it calls', async () => {
    const inner = defineCommand(load, { commandKey: 'inner' });
    defineCollapser(inner);
    await fromEachCaller(
      defineCollapser(
        command((ids) => inner(ids)),
        { scope: 'GLOBAL' },
      ),
    );
    expect(tracing.named('inner').map(tracing.linksOf)).toEqual([[]]);
  });

  it.each([
    [load, SpanStatusCode.UNSET],
    [() => (mark('work'), JSON.parse('{')), SpanStatusCode.ERROR],
  ])('whose function is no command has a span of its own', async (loadRows, code) => {
    await fromEachCaller(defineCollapser(loadRows, { scope: 'GLOBAL', collapserKey: 'getOne' }));
    expect(tracing.paths('work')).toEqual(['getOne > work']);
    const [batch] = tracing.named('getOne');
    expect([tracing.linksOf(batch), batch.status.code]).toEqual([CALLERS, code]);
  });
});
