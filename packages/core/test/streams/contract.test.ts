import { currentCommand, tryCurrentCommand } from 'hystrix-ts/ambient';
import { defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { describe, expect, test, vi } from 'vitest';
import { configure, countsOf, elapse, listen, statusOf, TOUCHY, useFreshEngine } from '../support/harness.js';
import { boom, feedOf, KINDS, ONE_SLOT, read, STALL } from './support.js';

useFreshEngine();

const refusal = (failureType) => expect.objectContaining({ failureType });
const eventsOf = (calls) => calls.map(({ events }) => events.join(' '));

async function drain(stream, ms = 0) {
  const { seen } = read(stream);
  await elapse(ms);
  return seen;
}

describe.each(Object.entries(KINDS))('a command that gives a %s', (_, kind) => {
  const fallback = () => kind.make(['f1', 'f2']);

  test('does nothing until it is read, and is a call for each reader', async () => {
    const feed = feedOf(kind, { commandProperties: ONE_SLOT });
    const stream = feed(['a', 'b']);
    expect([feed.runs, vi.getTimerCount()]).toEqual([0, 0]);
    await elapse(500);
    expect(await drain(stream)).toEqual(['a', 'b', 'complete']);
    expect(await drain(stream)).toEqual(['a', 'b', 'complete']);
    expect(countsOf('feed')).toEqual({ EMIT: 4, SUCCESS: 2 });
  });

  test('is recognised by its first result, which holds nothing while unread', async () => {
    const feed = feedOf(kind, { executionType: undefined, commandProperties: ONE_SLOT, fallback });
    const first = feed([STALL]);
    expect(await drain(feed(['a']), 500)).toEqual(['a', 'complete']);
    expect(await drain(first, 100)).toEqual(['f1', 'f2', 'complete']);
    expect(feed.runs).toBe(2);
  });

  test('times out on the first value only', async () => {
    const feed = feedOf(kind, { fallback });
    expect(await drain(feed([99, 'a', 5000, 'b']), 6000)).toEqual(['a', 'b', 'complete']);
    feed.closed = 0;
    expect(await drain(feed([101, 'late', boom]), 200)).toEqual(['f1', 'f2', 'complete']);
    expect(feed.closed).toBe(1);
    expect(await drain(feedOf(kind)([101, boom]), 200)).toEqual([refusal('TIMEOUT')]);
  });

  test("puts the fallback's values after its own", async () => {
    const afterFailure = (fallback) => drain(feedOf(kind, { fallback })(['a', boom]));
    for (const other of Object.values(KINDS))
      expect(await afterFailure(() => other.make(['f1', 'f2']))).toEqual(['a', 'f1', 'f2', 'complete']);
    expect(await afterFailure(() => ['f'])).toEqual(['a', ['f'], 'complete']);
    expect(await afterFailure(async (_steps, _extra, error) => error.message)).toEqual([
      'a',
      'boom',
      'complete',
    ]);
    const worse = new Error('worse');
    expect(await afterFailure(() => kind.make(['f', worse]))).toEqual(['a', 'f', worse]);
    expect(await afterFailure(undefined)).toEqual(['a', boom]);
  });

  test.each([[[STALL]], [['a', STALL]]])(
    'frees its slot and aborts when the reader leaves: %o',
    async (steps) => {
      let signal;
      const make = (...args) => (({ signal } = currentCommand()), kind.make(...args));
      const feed = feedOf({ ...kind, make }, { commandProperties: ONE_SLOT });
      const reader = read(feed(steps));
      expect(await drain(feed(['x']))).toEqual([refusal('REJECTED_SEMAPHORE_EXECUTION')]);
      reader.leave();
      expect([signal.reason.name, vi.getTimerCount(), countsOf('feed').CANCELLED]).toEqual([
        'AbortError',
        0,
        1,
      ]);
      expect(await drain(feed(['x']))).toEqual(['x', 'complete']);
      expect(signal.aborted).toBe(false);
    },
  );

  test("frees the fallback's place when the reader leaves", async () => {
    const feed = feedOf(kind, {
      fallback: () => kind.make(['f', STALL]),
      commandProperties: { 'fallback.isolation.semaphore.maxConcurrentRequests': 1 },
    });
    const reader = read(feed([boom]));
    await elapse(0);
    reader.leave();
    expect(await drain(feed([boom]))).toEqual(['f']);
  });

  test('stays a stream under an open circuit, and a trial closes it with its first value', async () => {
    const feed = feedOf(kind, { commandProperties: TOUCHY });
    for (let count = 0; count < 2; count++) await drain(feed([boom]));
    expect(await drain(feed(['a']))).toEqual([refusal('SHORTCIRCUIT')]);
    await elapse(1001);
    read(feed([STALL])).leave();
    expect(await drain(feed(['a', STALL]))).toEqual(['a']);
    expect(statusOf('feed').circuit).toBe('CLOSED');
  });

  test('answers 2,000 readers of an open circuit with a fallback limit of 10', async () => {
    const feed = feedOf(kind, { fallback });
    configure('command', 'feed', {
      'circuitBreaker.forceOpen': true,
      'fallback.isolation.semaphore.maxConcurrentRequests': 10,
    });
    const readers = Array.from({ length: 2000 }, () => read(feed([])));
    await elapse(0);
    expect(new Set(readers.map(({ seen }) => seen.join()))).toEqual(new Set(['f1,f2,complete']));
  });

  test('retries only before the first value', async () => {
    const feed = feedOf(kind, { retry: { attempts: 3, backoff: 10 } });
    const flaky = () => (feed.runs < 3 ? Promise.reject(boom) : 'a');
    expect(await drain(feed([flaky]), 20)).toEqual(['a', 'complete']);
    expect(await drain(feed(['a', boom]), 50)).toEqual(['a', boom]);
    const reader = read(feed([boom]));
    await elapse(5);
    reader.leave();
    await elapse(50);
    expect(feed.runs).toBe(5);
    expect(countsOf('feed')).toMatchObject({ SUCCESS: 1, FAILURE: 1, CANCELLED: 1 });
  });

  test('isFailure puts the fallback in the place of a refused value and the rest', async () => {
    const feed = feedOf(kind, { isFailure: (value) => value === 'bad', fallback });
    expect(await drain(feed(['a', 'bad', 'c']))).toEqual(['a', 'f1', 'f2', 'complete']);
    expect(feed.closed).toBe(1);
  });

  test('isFailure with no fallback counts one failure and withholds nothing', async () => {
    const feed = feedOf(kind, { isFailure: (value) => value === 'bad' });
    expect(await drain(feed(['a', 'bad', 'bad', 'c']))).toEqual(['a', 'bad', 'bad', 'c', 'complete']);
    expect(countsOf('feed')).toEqual({ EMIT: 1, FAILURE: 1, FALLBACK_MISSING: 1 });
    expect(await drain(feed(['bad', boom]))).toEqual(['bad', boom]);
    feed.closed = 0;
    const reader = read(feed(['bad', 10, 'c', STALL]));
    await elapse(0);
    reader.leave();
    await elapse(10);
    expect([reader.seen, feed.closed]).toEqual([['bad'], 1]);
  });

  test('isFailure retries a refused first value, and gives the last', async () => {
    const feed = feedOf(kind, { isFailure: () => true, retry: { attempts: 2, backoff: 10 } });
    expect(await drain(feed([() => `try ${feed.runs}`]), 10)).toEqual(['try 2', 'complete']);
  });

  test('shows its command and request to body and clean-up, but not to the reader', async () => {
    const where = () => [tryCurrentCommand()?.commandKey, HystrixRequestContext.current()];
    const places = [];
    const make = (steps) => kind.make(steps, () => void places.push(where()));
    let context, reader;
    void HystrixRequestContext.run(async () => {
      context = HystrixRequestContext.current();
      reader = read(feedOf({ ...kind, make })([10, where, 10, where, 10, 'c']), () => places.push(where()));
      await new Promise(() => {});
    });
    await elapse(20);
    reader.leave();
    await elapse(10);
    const [inside, outside] = [
      ['feed', context],
      [undefined, context],
    ];
    expect(reader.seen).toEqual([inside, inside]);
    expect(places).toEqual([outside, outside, inside]);
  });

  test('EAGER runs at the call and replays values and errors', async () => {
    const feed = feedOf(kind, { observableExecutionMode: 'EAGER' });
    const stream = feed(['a', 10, 'b', boom]);
    expect(feed.runs).toBe(1);
    await elapse(5);
    expect(await drain(stream, 5)).toEqual(['a', 'b', boom]);
    expect(await drain(stream)).toEqual(['a', 'b', boom]);
    expect(feed.runs).toBe(1);
  });

  test('EAGER that fails unread raises nothing', async () => {
    feedOf(kind, { observableExecutionMode: 'EAGER' })([200, boom]);
    await elapse(300);
    expect(countsOf('feed')).toMatchObject({ TIMEOUT: 1 });
  });

  test('cached readers share a run that outlasts the first of them', () =>
    HystrixRequestContext.run(async () => {
      const feed = feedOf(kind, { cacheKey: () => 'key' });
      const first = read(feed(['a', 10, 'b']));
      await elapse(5);
      const second = read(feed([]));
      first.leave();
      await elapse(5);
      expect(second.seen).toEqual(['a', 'b', 'complete']);
      expect(await drain(feed([]))).toEqual(second.seen);
      expect(feed.runs).toBe(1);
    }));

  test('a cached run that all have left starts afresh', () =>
    HystrixRequestContext.run(async () => {
      const feed = feedOf(kind, { cacheKey: () => 'key' });
      const first = read(feed(['a', 10, 'b']));
      await elapse(5);
      first.leave();
      expect(await drain(feed(['a', 10, 'b']), 10)).toEqual(['a', 'b', 'complete']);
      expect(feed.runs).toBe(2);
    }));

  test("one caller's abort does not fail another who shares its cache entry", () =>
    HystrixRequestContext.run(async () => {
      const feed = feedOf(kind, { cacheKey: () => 'key', commandProperties: { interruptOnCancel: true } });
      const controller = new AbortController();
      const [first, second] = [read(feed([10, 'a'], controller.signal)), read(feed([10, 'a']))];
      controller.abort(boom);
      await elapse(10);
      expect([first.seen, second.seen]).toEqual([[boom], ['a', 'complete']]);
    }));

  test.each([
    ['goes on from where it was', ['a', 10, 'b'], ['a', 'b', 'complete']],
    ['fails if a new run differs', ['z', 10, 'b'], ['a', expect.objectContaining({ cause: boom })]],
    ['fails if a new run is shorter', [], ['a', expect.objectContaining({ cause: boom })]],
  ])("after a value and the first caller's abort, another reader %s", (_, steps, expected) =>
    HystrixRequestContext.run(async () => {
      const feed = feedOf(kind, { cacheKey: () => 'key', commandProperties: { interruptOnCancel: true } });
      const controller = new AbortController();
      const readers = [feed(['a', 10, 'b'], controller.signal), feed(steps), feed(steps)].map((it) =>
        read(it),
      );
      await elapse(5);
      controller.abort(boom);
      await elapse(20);
      expect(readers.map(({ seen }) => seen)).toEqual([['a', boom], expected, expected]);
      if (expected.includes('complete')) expect(feed.runs).toBe(2);
    }),
  );

  test('a cached reader is served in its own command', () =>
    HystrixRequestContext.run(async () => {
      const feed = feedOf(kind, { cacheKey: () => 'key' });
      const keys = [];
      for (const commandKey of ['one', 'two'])
        defineCommand(() => read(feed([10, 'a']), () => keys.push(currentCommand().commandKey)), {
          commandKey,
        })();
      await elapse(10);
      expect(keys).toEqual(['one', 'two']);
    }));

  test('waits in a pool when told to use one, and leaves its queue', async () => {
    const calls = listen('command');
    const feed = feedOf(kind, {
      commandProperties: { 'execution.isolation.strategy': 'THREAD' },
      threadPoolProperties: { coreSize: 1, maxQueueSize: 2 },
    });
    const [first, second, third] = [[STALL], ['b'], ['c']].map((steps) => read(feed(steps)));
    second.leave();
    first.leave();
    await elapse(0);
    expect([third.seen, feed.runs]).toEqual([['c', 'complete'], 2]);
    expect(eventsOf(calls)).toEqual(['CANCELLED', 'CANCELLED', 'EMIT SUCCESS']);
  });
});
