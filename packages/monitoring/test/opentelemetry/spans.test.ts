import { context, SpanStatusCode, trace } from '@opentelemetry/api';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { hooks } from '@hystrix-ts/core';
import {
  defineCommand,
  Hystrix,
  hystrix,
  HystrixBadRequestException,
  HystrixRequestContext,
} from 'hystrix-ts';
import { instrumentHystrix } from 'hystrix-ts/opentelemetry';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  configure,
  never,
  outcomeOf,
  perform,
  sleep,
  useFreshEngine,
  warnings,
} from '../../../core/test/support/harness.js';
import { inSpan, useTracing } from './sdk.js';

useFreshEngine();
const tracing = useTracing();

const { UNSET, ERROR } = SpanStatusCode;
const fail = () => Promise.reject(new Error('down'));
const spare = () => 'spare';
const exceptionsOf = (span) => span.events.map(({ attributes }) => attributes['exception.message']);
const withProperties = (commandProperties) => ({ commandProperties, fallback: spare });

it('a span is named after the method and tells of the command', async () => {
  class Users {
    async find() {
      return 'Ann';
    }
  }
  expect(await hystrix(new Users()).find()).toBe('Ann');
  expect(tracing.spans.map(({ name, attributes }) => [name, attributes])).toEqual([
    [
      'Users.find',
      {
        'hystrix.command': 'find',
        'hystrix.group': 'Users',
        'hystrix.pool': 'Users',
        'hystrix.outcome': 'success',
        'hystrix.cache_hit': false,
        'hystrix.attempts': 1,
      },
    ],
  ]);
});

it.each([
  ['failure', 'success', UNSET, { fallback: spare }, fail],
  ['failure', 'missing', ERROR, {}, fail],
  ['failure', 'failure', ERROR, { fallback: fail }, fail],
  ['failure', undefined, ERROR, withProperties({ 'fallback.enabled': false }), fail],
  [
    'failure',
    'rejection',
    ERROR,
    withProperties({ 'fallback.isolation.semaphore.maxConcurrentRequests': 0 }),
    fail,
  ],
  ['failure', 'missing', ERROR, {}, () => Promise.reject(undefined)],
  ['timeout', 'success', UNSET, { fallback: spare }, never],
  ['timeout', 'missing', ERROR, {}, never],
  ['short_circuited', 'success', UNSET, withProperties({ 'circuitBreaker.forceOpen': true }), never],
  ['bad_request', undefined, UNSET, {}, () => Promise.reject(new HystrixBadRequestException('bad'))],
])('%s with fallback %s has status %i', async (outcome, fallback, code, options, task) => {
  await outcomeOf(defineCommand(perform, options)(task));
  const [{ attributes, status }] = tracing.spans;
  expect([attributes['hystrix.outcome'], attributes['hystrix.fallback'], status.code]).toEqual([
    outcome,
    fallback,
    code,
  ]);
  expect(attributes['error.type']).toBe(code === ERROR ? outcome : undefined);
});

it("records the body's error and the fallback's", async () => {
  await outcomeOf(defineCommand(fail, { fallback: () => Promise.reject(new Error('worse')) })());
  expect(exceptionsOf(tracing.spans[0])).toEqual(['down', 'worse']);
});

it('keeps a synchronous command synchronous', () => {
  const parse = defineCommand((text) => JSON.parse(text));
  expect(parse('1')).toBe(1);
  expect(() => parse('{')).toThrow(SyntaxError);
  expect(tracing.spans.map(({ status }) => status.code)).toEqual([UNSET, ERROR]);
});

it('ends the span of a call that is cancelled in the queue', async () => {
  const call = defineCommand(async (_signal) => sleep(10), {
    threadPoolProperties: { coreSize: 1, maxQueueSize: 1 },
  });
  const controller = new AbortController();
  const calls = Promise.allSettled([call(undefined), call(controller.signal), call(undefined)]);
  controller.abort();
  await outcomeOf(calls);
  expect(
    tracing.spans.map(({ attributes }) => [attributes['hystrix.outcome'], attributes['hystrix.attempts']]),
  ).toEqual([
    ['success', 1],
    ['cancelled', 0],
    ['thread_pool_rejected', 0],
  ]);
});

describe('a cache hit', () => {
  const cached = (body) => defineCommand(body, { commandKey: 'find', cacheKey: () => 'same' });

  it('has a span under its own caller, for as long as it waited', async () => {
    const find = cached(() => sleep(30));
    await HystrixRequestContext.run(() => outcomeOf(Promise.all([inSpan('A', find), inSpan('B', find)])));
    expect(tracing.paths('find')).toEqual(['A > find', 'B > find']);
    const [, hit] = tracing.named('find');
    expect(hit.attributes).toMatchObject({ 'hystrix.cache_hit': true, 'hystrix.outcome': 'success' });
    expect(hit.duration).toEqual([0, 30e6]);
  });

  it('that starts over, because the first caller cancelled, has one span', async () => {
    const find = cached((signal) => sleep(30, signal));
    const controller = new AbortController();
    await HystrixRequestContext.run(() => {
      const calls = [inSpan('A', () => find(controller.signal)), inSpan('B', () => find(undefined))];
      controller.abort();
      return outcomeOf(Promise.allSettled(calls));
    });
    expect(tracing.paths('find')).toEqual(['A > find', 'B > find']);
    expect(tracing.named('find').map(({ attributes }) => attributes)).toMatchObject([
      { 'hystrix.outcome': 'cancelled' },
      { 'hystrix.outcome': 'success', 'hystrix.cache_hit': false },
    ]);
  });

  it('on a stream that nobody reads leaves no span open', () => {
    const find = cached(async function* () {
      yield 1;
    });
    HystrixRequestContext.run(() => [find(), find()]);
    expect(tracing.spans).toEqual([]);
  });
});

describe('a faulty SDK changes no result', () => {
  const broken = () => {
    throw new Error('broken SDK');
  };
  const tracerWith = (span) => ({ getTracer: () => ({ startSpan: () => span }) });
  const providerWith = (processor) => new TracerProvider({ spanProcessors: [processor] });
  const useInstead = (options) => {
    tracing.stop();
    onTestFinished(instrumentHystrix(options));
  };
  const contextWith = (run) => vi.spyOn(Object.getPrototypeOf(context), 'with').mockImplementation(run);

  it.each([
    ['provider', () => useInstead({ tracerProvider: { getTracer: broken } })],
    ['span', () => useInstead({ tracerProvider: tracerWith(new Proxy({}, { get: () => broken })) })],
    ['tracer that gives nothing', () => useInstead({ tracerProvider: tracerWith(undefined) })],
    ['processor', () => useInstead({ tracerProvider: providerWith({ onStart() {}, onEnd: broken }) })],
    ['meter', () => useInstead({ meterProvider: { getMeter: broken } })],
    ['context manager', () => contextWith(broken)],
    ['context manager, after the task', () => contextWith((_context, task) => (task(), broken()))],
  ])('%s', async (_part, sabotage) => {
    sabotage();
    const body = vi.fn(perform);
    const call = defineCommand(body, { fallback: spare, cacheKey: (task) => task });
    const good = () => 'value';
    const results = await HystrixRequestContext.run(() => Promise.all([call(good), call(good), call(fail)]));
    expect(results).toEqual(['value', 'value', 'spare']);
    expect(body).toHaveBeenCalledTimes(2);
    expect(warnings()).toEqual([
      expect.stringContaining("OpenTelemetry failed, which changes no call's result"),
    ]);
  });
});

describe('switching', () => {
  it('outlasts a reset', async () => {
    Hystrix.reset();
    configure('command', 'perform', { timeout: 5 });
    await defineCommand(perform)();
    expect(tracing.named('perform')).toHaveLength(1);
  });

  it('off ends the spans under way, starts no more, and leaves no hook', async () => {
    const call = defineCommand(perform);
    const underWay = call(() => sleep(10));
    tracing.stop();
    expect(await call(() => trace.getActiveSpan())).toBeUndefined();
    await outcomeOf(underWay);
    expect(tracing.spans).toHaveLength(1);
    expect(hooks.watcher).toBeUndefined();
  });

  it('on twice is refused, and a stale stop stops nothing', async () => {
    expect(() => instrumentHystrix()).toThrow('calls are already traced');
    tracing.stop();
    onTestFinished(instrumentHystrix());
    tracing.stop();
    await defineCommand(perform)();
    expect(tracing.spans).toHaveLength(1);
  });

  it('on refuses what is no provider', () => {
    expect(() => instrumentHystrix({ tracerProvider: trace.getTracer('a') })).toThrow(
      'tracerProvider must be an object with getTracer()',
    );
  });
});
