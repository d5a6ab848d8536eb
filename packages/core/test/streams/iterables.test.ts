import { PassThrough, Readable } from 'node:stream';
import { defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { expect, test } from 'vitest';
import { countsOf, elapse, fail, flush, sleep, useFreshEngine, watch } from '../support/harness.js';
import { collectGarbageUntil, feedOf, KINDS, ONE_SLOT, read, STALL } from './support.js';

useFreshEngine();

function counter(options = {}) {
  const state = { made: 0, runs: 0, isClosed: false };
  const count = defineCommand(async function* count(last = Infinity) {
    state.runs++;
    try {
      for (let value = 1; value <= last; value++) yield (state.made = value);
      return 'all';
    } finally {
      await flush();
      state.isClosed = true;
    }
  }, options);
  return { count, state };
}

const CACHED = { cacheKey: () => 'key' };
const EAGER = { observableExecutionMode: 'EAGER' };

test.each([[{}], [CACHED]])(
  'makes no value before it is asked for, and break awaits finally: %o',
  (options) =>
    HystrixRequestContext.run(async () => {
      const { count, state } = counter(options);
      for await (const value of count()) {
        await elapse(5000);
        expect(state.made).toBe(value);
        if (value === 3) break;
      }
      expect(state).toEqual({ made: 3, runs: 1, isClosed: true });
      expect(countsOf('count')).toMatchObject({ CANCELLED: 1 });
    }),
);

test.each([[{}], [CACHED], [EAGER]])(
  'serves overlapping steps in order, then the return value: %o',
  (options) =>
    HystrixRequestContext.run(async () => {
      const stream = counter(options).count(2);
      const steps = await Promise.all([stream.next(), stream.next(), stream.next(), stream.next()]);
      expect(steps.map(({ value }) => value)).toEqual([1, 2, 'all', undefined]);
      expect(steps.map(({ done }) => done)).toEqual([false, false, true, true]);
    }),
);

test('a loop goes on from where stepping by hand left off', async () => {
  const stream = counter().count(3);
  await stream.next();
  expect(await Readable.from(stream).toArray()).toEqual([2, 3]);
});

test('return on the stream ends a loop that waits on it', async () => {
  const stream = feedOf(KINDS.generator)(['a', STALL]);
  const { seen } = read(stream);
  await flush();
  await stream.return();
  await flush();
  expect(seen).toEqual(['a', 'complete']);
  expect(countsOf('feed')).toEqual({ EMIT: 1, CANCELLED: 1 });
});

test('throw closes the stream and rejects', async () => {
  const { count, state } = counter();
  const stream = count();
  await stream.next();
  await expect(stream.throw('stop')).rejects.toBe('stop');
  expect(state.isClosed).toBe(true);
});

function talker(options = {}) {
  return defineCommand(async function* talk() {
    for (let heard; ;) {
      try {
        heard = yield `heard ${heard}`;
      } catch (error) {
        if (error === 'fatal') throw 'rethrown';
        heard = `error ${error}`;
      }
    }
  }, options);
}

const valuesOf = async (steps) => (await Promise.all(steps)).map(({ value }) => value);

test('next(value) reaches the generator, in turn, in overlapping steps and through yield*', async () => {
  const talk = talker();
  const stream = defineCommand(async function* () {
    yield* talk();
  })();
  await stream.next();
  expect(await valuesOf([stream.next(1), stream.next(), stream.next(3)])).toEqual([
    'heard 1',
    'heard undefined',
    'heard 3',
  ]);
  expect(await stream.throw('x')).toEqual({ done: false, value: 'heard error x' });
  await stream.return();
});

test("next(value) and throw reach a fallback's generator", async () => {
  const stream = defineCommand(fail, { executionType: 'ITERABLE', fallback: talker() })();
  await stream.next();
  expect(await valuesOf([await stream.next(1), stream.throw('x')])).toEqual(['heard 1', 'heard error x']);
  await stream.return();
});

test("an error that the generator lets out after throw is the reader's: no failure, no fallback", async () => {
  const stream = talker({ fallback: () => 'fallback' })();
  await stream.next();
  await expect(stream.throw('fatal')).rejects.toBe('rethrown');
  expect(await stream.next()).toEqual({ done: true, value: undefined });
  expect(countsOf('talk')).toEqual({ EMIT: 1, CANCELLED: 1 });
});

test.each([[CACHED], [EAGER]])('no reader can steer a run that others share: %o', (options) =>
  HystrixRequestContext.run(async () => {
    const stream = talker(options)();
    await stream.next();
    expect((await stream.next(1)).value).toBe('heard undefined');
    await expect(stream.throw('x')).rejects.toBe('x');
  }),
);

test.each(Object.keys(KINDS))('throw ends a call whose %s is in mid-step', async (kind) => {
  const stream = defineCommand(KINDS[kind].make, { commandKey: 'feed', executionType: 'ITERABLE' })([
    'a',
    STALL,
  ]);
  await stream.next();
  const step = stream.next();
  await expect(stream.throw('stop')).rejects.toBe('stop');
  expect([(await step).done, countsOf('feed')]).toEqual([true, { EMIT: 1, CANCELLED: 1 }]);
});

test('an iterator that is dropped half-way gives its slot back', async () => {
  const { count, state } = counter({ commandProperties: ONE_SLOT });
  await count().next();
  await collectGarbageUntil(() => state.isClosed);
  expect(await count().next()).toEqual({ done: false, value: 1 });
});

test('a dropped iterator still gives the value that was asked of it', async () => {
  const feed = feedOf(KINDS.generator);
  const step = watch(feed([50, 'a', 'b']).next());
  let rounds = 0;
  await collectGarbageUntil(() => rounds++ === 2);
  await elapse(50);
  expect(step.value).toEqual({ done: false, value: 'a' });
  await collectGarbageUntil(() => feed.closed > 0);
  expect(feed.closed).toBe(1);
});

test('EAGER reads 16 values ahead, and stops if it is dropped unread', async () => {
  const { count, state } = counter(EAGER);
  count();
  await collectGarbageUntil(() => state.isClosed);
  expect(state).toEqual({ made: 16, runs: 1, isClosed: true });
});

test.each([
  [10_000, 1],
  [10_001, 2],
])('a cached stream of %i values, read twice, runs %i times', (length, runs) =>
  HystrixRequestContext.run(async () => {
    const { count, state } = counter(CACHED);
    for (let pass = 0; pass < 2; pass++) {
      let seen = 0;
      for await (const value of count(length)) if (value === seen + 1) seen++;
      expect(seen).toBe(length);
    }
    expect(state.runs).toBe(runs);
  }),
);

test("Node's and the web's streams are plain values", () => {
  for (const stream of [Readable.from([]), new ReadableStream()])
    expect(defineCommand(() => stream)()).toBe(stream);
});

test.each([
  ['stalls', (stream) => stream],
  ['arrives late', (stream) => sleep(150).then(() => stream)],
])('a Node stream under ITERABLE is destroyed when it %s', async (_, give) => {
  const stream = new PassThrough();
  const { seen } = read(defineCommand(give, { executionType: 'ITERABLE', timeout: 100 })(stream));
  await elapse(150);
  expect([seen[0].failureType, stream.destroyed]).toEqual(['TIMEOUT', true]);
});

test('an iterator that breaks the protocol is a failure', async () => {
  const broken = defineCommand(() => ({ [Symbol.asyncIterator]: () => ({ next: () => undefined }) }));
  const { seen } = read(broken());
  await flush();
  expect(seen).toEqual([expect.any(TypeError)]);
});
