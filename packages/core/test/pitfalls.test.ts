import { currentCommand } from 'hystrix-ts/ambient';
import {
  defineCommand,
  Hystrix,
  HystrixBadRequestException,
  HystrixRequestContext,
  JAVA_DEFAULTS,
} from 'hystrix-ts/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  configure,
  countsOf,
  deferred,
  elapse,
  fail,
  flush,
  listen,
  never,
  outcomeOf,
  perform,
  sleep,
  statusOf,
  TOUCHY,
  useFreshEngine,
  watch,
} from './support/harness.js';

useFreshEngine();

const HOUR = 3_600_000;

function touchyCommand() {
  return defineCommand(perform, {
    commandKey: 'touchy',
    commandProperties: { ...TOUCHY, 'execution.timeout.enabled': false },
    ignoreExceptions: [RangeError],
    fallback: () => 'fallback',
  });
}

async function trip(command) {
  await command(fail);
  await command(fail);
  expect(statusOf('touchy').circuit).toBe('OPEN');
  return command;
}

describe('the trial call', () => {
  test.each([
    ['throws an ignored error', (command) => command(() => Promise.reject(new RangeError('ignored')))],
    ['is a bad request', (command) => command(() => Promise.reject(new HystrixBadRequestException('bad')))],
    [
      'is cancelled',
      (command) => {
        const caller = new AbortController();
        const trial = command(() => sleep(100, caller.signal), caller.signal);
        caller.abort();
        return trial;
      },
    ],
  ])('passes to the next call if it %s', async (_, makeTrial) => {
    const command = await trip(touchyCommand());
    await elapse(1000);
    await expect(makeTrial(command)).rejects.toBeDefined();
    expect(statusOf('touchy').circuit).not.toBe('CLOSED');
    expect(await command()).toBe('value');
    expect(statusOf('touchy').circuit).toBe('CLOSED');
  });

  test('passes to a later call if it never ends', async () => {
    const command = await trip(touchyCommand());
    await elapse(1000);
    watch(command(never));
    expect(statusOf('touchy').circuit).toBe('HALF_OPEN');
    expect(await command()).toBe('fallback');
    await elapse(1000);
    expect(await command()).toBe('value');
    expect(statusOf('touchy').circuit).toBe('CLOSED');
  });

  test('is one of 50 calls that start in one tick', async () => {
    const command = await trip(touchyCommand());
    await elapse(1000);
    const body = vi.fn(() => 'value');
    const answers = await Promise.all(Array.from({ length: 50 }, () => command(body)));
    expect(body).toHaveBeenCalledOnce();
    expect(answers).toEqual(['value', ...Array(49).fill('fallback')]);
  });

  test.each(['OPEN', 'HALF_OPEN'])(
    'is not a call admitted earlier, which succeeds while %s',
    async (state) => {
      const command = touchyCommand();
      const early = deferred();
      const call = command(() => early.promise);
      await trip(command);
      await elapse(1000);
      if (state === 'HALF_OPEN') watch(command(never));
      early.resolve('late');
      expect(await call).toBe('late');
      expect(statusOf('touchy').circuit).toBe(state);
    },
  );
});

describe('the clock', () => {
  test('jumps an hour: every old bucket is gone', async () => {
    const command = touchyCommand();
    await outcomeOf(command(() => sleep(40).then(fail)));
    vi.setSystemTime(Date.now() + HOUR);
    expect(countsOf('touchy')).toEqual({});
    expect(statusOf('touchy').latency.mean).toBe(0);
    await command(fail);
    expect(statusOf('touchy').circuit).toBe('CLOSED');
  });

  test('is set back: the sleep window and the buckets still end', async () => {
    const command = await trip(touchyCommand());
    vi.setSystemTime(Date.now() - HOUR);
    await elapse(1000);
    expect(await command()).toBe('value');
    await elapse(10_000);
    expect(countsOf('touchy')).toEqual({});
  });

  test.each([HOUR, -HOUR])('moves by %i ms under running calls: they still time out', async (jump) => {
    const command = defineCommand(perform, { timeout: 100, fallback: () => 'fallback' });
    const first = watch(command(never));
    await elapse(30);
    const second = watch(command(never));
    vi.setSystemTime(Date.now() + jump);
    const third = watch(command(never));
    await elapse(100);
    expect([first, second, third]).toEqual(Array(3).fill({ value: 'fallback' }));
  });

  test('turns fake after a command has run on real timers', async () => {
    vi.useRealTimers();
    const command = defineCommand(perform, {
      commandKey: 'early',
      timeout: 60_000,
      fallback: () => 'fallback',
    });
    for (let call = 0; call < 20; call++) await command();
    vi.useFakeTimers();
    const call = watch(command(never));
    await elapse(59_999);
    expect(call).toEqual({});
    await elapse(1);
    expect(call).toEqual({ value: 'fallback' });
    expect(countsOf('early')).toEqual({ TIMEOUT: 1, FALLBACK_SUCCESS: 1 });
  });
});

describe('timeouts', () => {
  test.each([
    ['uncached', {}],
    ['cached', { cacheKey: () => 'key' }],
  ])('a late rejection and a failed fallback make one outcome, %s', async (_, options) => {
    const unhandled = vi.fn();
    process.on('unhandledRejection', unhandled);
    onTestFinished(() => void process.off('unhandledRejection', unhandled));
    const heard = listen('command');
    const fallbackException = new Error('fallback');
    const command = defineCommand(async () => sleep(400).then(fail), {
      commandKey: 'late',
      timeout: 10,
      fallback: () => Promise.reject(fallbackException),
      ...options,
    });
    const { error } = await outcomeOf(HystrixRequestContext.run(command));
    await elapse(1000);
    expect(error).toMatchObject({ failureType: 'TIMEOUT', fallbackException });
    expect(heard).toHaveLength(1);
    expect(countsOf('late')).toEqual({ TIMEOUT: 1, FALLBACK_FAILURE: 1, EXCEPTION_THROWN: 1 });
    expect(unhandled).not.toHaveBeenCalled();
  });

  test("only the slow call's signal aborts, and a successful call's never does", async () => {
    const signals = [];
    const command = defineCommand(async (ms) => (signals.push(currentCommand().signal), sleep(ms)), {
      timeout: 100,
    });
    watch(command(500));
    await elapse(60);
    watch(command(80));
    await elapse(40);
    expect(signals.map((signal) => signal.aborted)).toEqual([true, false]);
    await elapse(1000);
    expect(signals[1].aborted).toBe(false);
  });

  test('a pool of one runs one body at a time, though timed-out bodies ignore the signal', async () => {
    const starts = [];
    const command = defineCommand(async () => (starts.push(Date.now()), sleep(400)), {
      timeout: 10,
      commandProperties: { 'circuitBreaker.enabled': false },
      threadPoolProperties: { coreSize: 1 },
    });
    for (let call = 0; call < 50; call++) {
      watch(command());
      await elapse(20);
    }
    expect(starts.map((start) => start - starts[0])).toEqual([0, 400, 800]);
  });

  test('a fast call under a long timeout leaves no timer', async () => {
    const call = defineCommand(perform, { timeout: 60_000 })();
    expect(vi.getTimerCount()).toBe(1);
    await call;
    await flush();
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe('the fallback limit of 10', () => {
  function shortCircuited(fallback) {
    Hystrix.configure(JAVA_DEFAULTS);
    configure('command', 'open', { 'circuitBreaker.forceOpen': true });
    const command = defineCommand(perform, { commandKey: 'open', fallback });
    return Array.from({ length: 5000 }, () => command());
  }

  test.each([
    ['a plain constant', () => 'fallback'],
    ['an async constant', async () => 'fallback'],
    ['a chain of awaits', async () => await perform(async () => await perform(() => 'fallback'))],
  ])('never refuses %s, for 5,000 calls at once', async (_, fallback) => {
    expect(await Promise.all(shortCircuited(fallback))).toEqual(Array(5000).fill('fallback'));
  });

  test('refuses all but ten fallbacks that wait', async () => {
    await outcomeOf(Promise.allSettled(shortCircuited(() => sleep(5))));
    expect(countsOf('open')).toMatchObject({ FALLBACK_SUCCESS: 10, FALLBACK_REJECTION: 4990 });
  });
});

test('requests that queue on one pool each see their own context, in the body, the fallback and listeners', async () => {
  const names = new Map();
  const seen = { A: [], B: [], C: [] };
  const note = (place) => seen[names.get(HystrixRequestContext.current())].push(place);
  const owner = defineCommand(async (name) => name, { commandKey: 'owner', cacheKey: () => 'same' });
  const queued = defineCommand(
    async (name) => {
      note(`body of ${name}, cache of ${await owner('nobody')}`);
      await sleep(name === 'C' ? 900 : 20);
      fail();
    },
    {
      commandKey: 'queued',
      timeout: 100,
      threadPoolProperties: { coreSize: 1, maxQueueSize: 5 },
      fallback: async (name) => note(`fallback of ${name}, cache of ${await owner('nobody')}`),
    },
  );
  onTestFinished(
    Hystrix.on('command', ({ commandKey, events }) => commandKey === 'queued' && note(events[0])),
  );
  const request = (name) =>
    HystrixRequestContext.run(async () => {
      names.set(HystrixRequestContext.current(), name);
      await owner(name);
      await queued(name);
    });
  await outcomeOf(Promise.all(['A', 'B', 'C'].map(request)));
  expect(seen).toEqual({
    A: ['body of A, cache of A', 'fallback of A, cache of A', 'FAILURE'],
    B: ['body of B, cache of B', 'fallback of B, cache of B', 'FAILURE'],
    C: ['body of C, cache of C', 'fallback of C, cache of C', 'TIMEOUT'],
  });
});

test('the body, the fallback and the key run on the calling instance', async () => {
  class Account {
    #name;
    constructor(name) {
      this.#name = name;
    }
    static {
      this.prototype.read = defineCommand(
        async function read() {
          throw new Error(this.#name);
        },
        {
          fallback(error) {
            return `${error.message} ${this.#name}`;
          },
          cacheKey() {
            return this.#name;
          },
        },
      );
    }
  }
  const readBoth = () => Promise.all([new Account('a').read(), new Account('b').read()]);
  expect(await HystrixRequestContext.run(readBoth)).toEqual(['a a', 'b b']);
  expect(Hystrix.commands()).toHaveLength(1);
});
