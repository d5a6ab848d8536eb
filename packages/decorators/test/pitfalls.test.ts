import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CacheResult, Hystrix, HystrixCommand, HystrixRequestContext, JAVA_DEFAULTS } from 'hystrix-ts';
import { currentCommand } from 'hystrix-ts/ambient';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  advance,
  Boom,
  calls,
  configure,
  fail,
  forceOpen,
  inRequest,
  Invalid,
  listed,
  never,
  NotFound,
  outcomeOf,
  sleep,
} from './support/harness.js';

const SLEEP_WINDOW = 5000;
const HOUR = 3_600_000;

class Backend {
  @HystrixCommand({
    fallbackMethod: 'fallback',
    ignoreExceptions: [NotFound],
    commandProperties: { 'circuitBreaker.requestVolumeThreshold': 3 },
  })
  async call(work, signal?) {
    return work();
  }
  async fallback() {
    return 'fallback';
  }
}

const backend = new Backend();
const ok = () => 'ok';
const circuit = () => listed('call').circuit;

async function trip() {
  for (let call = 0; call < 3; call++) await backend.call(fail);
  await advance(600);
  await backend.call(fail);
  expect(circuit()).toBe('OPEN');
}

describe('the circuit', () => {
  test.each<[string, () => Promise<unknown>]>([
    ['throws an ignored error', () => backend.call(() => fail(new NotFound()))],
    [
      'is cancelled',
      () => {
        const controller = new AbortController();
        return backend.call(() => {
          controller.abort();
          fail();
        }, controller.signal);
      },
    ],
    ['times out', () => backend.call(never)],
    [
      'never ends, with the timeout off',
      () => {
        configure('call', { 'execution.timeout.enabled': false });
        return backend.call(never);
      },
    ],
  ])('can still close after a trial that %s', async (_, trial) => {
    await trip();
    await advance(SLEEP_WINDOW + 1);
    trial().catch(() => {});
    await advance(2 * SLEEP_WINDOW);
    expect(calls.join()).not.toMatch(/SHORT_CIRCUITED.*SHORT_CIRCUITED/);
    expect(await backend.call(ok)).toBe('ok');
    expect(circuit()).toBe('CLOSED');
  });

  test('lets one of 50 calls through after the sleep window', async () => {
    await trip();
    await advance(SLEEP_WINDOW + 1);
    const work = vi.fn(ok);
    await Promise.all(Array.from({ length: 50 }, () => backend.call(work)));
    expect(work).toHaveBeenCalledOnce();
  });

  test('is not closed by a call admitted before it opened', async () => {
    const early = backend.call(() => sleep(900).then(ok));
    await trip();
    await advance(300);
    expect(await early).toBe('ok');
    expect(circuit()).toBe('OPEN');
  });

  test('forgets every old bucket when the clock jumps an hour', async () => {
    await backend.call(fail);
    await backend.call(fail);
    vi.setSystemTime(Date.now() + HOUR);
    await backend.call(fail);
    await advance(600);
    expect(await backend.call(ok)).toBe('ok');
    expect(listed('call').counts).toMatchObject({ FAILURE: 1, SUCCESS: 1 });
  });

  test('closes, and calls time out, when the wall clock is set back', async () => {
    await trip();
    vi.setSystemTime(Date.now() - HOUR);
    await advance(SLEEP_WINDOW + 1);
    expect(await backend.call(ok)).toBe('ok');
    const hanging = backend.call(never);
    vi.setSystemTime(Date.now() - HOUR);
    await advance(1000);
    expect(await hanging).toBe('fallback');
  });

  test('when open gives 5,000 constant fallbacks under a limit of 10', async () => {
    Hystrix.configure(JAVA_DEFAULTS);
    forceOpen('call');
    const results = await Promise.all(Array.from({ length: 5000 }, () => backend.call(ok)));
    expect(results).toEqual(Array(5000).fill('fallback'));
  });
});

describe('timeouts', () => {
  test.each([
    ['uncached', (() => {}) as any],
    ['cached', CacheResult],
  ])('a late rejection and a rejecting fallback give one outcome and one count, %s', async (_, cache) => {
    class Users {
      @cache
      @HystrixCommand({ timeout: 10, fallbackMethod: 'guest' })
      async get() {
        await sleep(50);
        fail();
      }
      async guest() {
        fail(new Invalid('fallback'));
      }
    }
    const unhandled = vi.fn();
    process.on('unhandledRejection', unhandled);
    onTestFinished(() => void process.off('unhandledRejection', unhandled));

    const { error } = await outcomeOf(() => inRequest(() => new Users().get()));
    await advance(100);

    expect(error).toMatchObject({ failureType: 'TIMEOUT', fallbackException: new Invalid('fallback') });
    expect(calls).toEqual(['get[TIMEOUT, FALLBACK_FAILURE]']);
    expect(listed('get').counts).toMatchObject({ TIMEOUT: 1, FAILURE: 0, FALLBACK_FAILURE: 1 });
    expect(unhandled).not.toHaveBeenCalled();
  });

  test("abort only the late call's signal, and never a successful call's", async () => {
    const signals: AbortSignal[] = [];
    const taking = (ms) =>
      backend.call(() => {
        signals.push(currentCommand().signal);
        return sleep(ms);
      });
    taking(2000);
    await advance(500);
    taking(800);
    await advance(5000);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, false]);
  });

  test('do not let bodies that ignore the signal overfill a pool of 1', async () => {
    const running = { now: 0, most: 0, total: 0 };
    class Users {
      @HystrixCommand({
        timeout: 10,
        threadPoolProperties: { coreSize: 1 },
        commandProperties: { 'circuitBreaker.enabled': false },
      })
      async get() {
        running.total++;
        running.most = Math.max(running.most, ++running.now);
        await sleep(400);
        running.now--;
      }
    }
    for (let call = 0; call < 50; call++) {
      new Users().get().catch(() => {});
      await advance(20);
    }
    expect(running).toMatchObject({ most: 1, total: 3 });
  });

  test('follow fake timers that are installed after a call on real ones', async () => {
    vi.useRealTimers();
    await backend.call(() => sleep(1));
    vi.useFakeTimers();
    const hanging = backend.call(never);
    await advance(1000);
    expect(await hanging).toBe('fallback');
    await advance(11_000);
    expect(listed('call').counts.TIMEOUT).toBe(0);
  });
});

test('requests queued on one pool keep their own context and cache in body, fallback and listener', async () => {
  const names = new Map<unknown, string>();
  const here = () => names.get(HystrixRequestContext.current());
  const heard: unknown[] = [];
  class Users {
    @HystrixCommand({ fallbackMethod: 'guest', threadPoolProperties: { coreSize: 1, maxQueueSize: 5 } })
    async get() {
      const first = here();
      await sleep(10);
      fail([first, this.cached()]);
    }
    @CacheResult cached() {
      return here();
    }
    guest(fromBody) {
      return [...fromBody, here(), this.cached()].join('');
    }
  }
  const users = new Users();
  onTestFinished(Hystrix.on('command', () => void heard.push(here())));
  const request = (name) =>
    inRequest(() => {
      names.set(HystrixRequestContext.current(), name);
      return users.get();
    });
  expect(await outcomeOf(() => Promise.all(['A', 'B', 'C'].map(request)))).toEqual({
    value: ['AAAA', 'BBBB', 'CCCC'],
  });
  expect(heard).toEqual(['A', 'B', 'C']);
});

test('body, fallback and key method read the #private fields of the calling instance', () => {
  class Tenant {
    #name;
    keys: string[] = [];
    constructor(name) {
      this.#name = name;
    }
    @CacheResult({ cacheKeyMethod: 'key' })
    @HystrixCommand({ fallbackMethod: 'guest' })
    get() {
      fail(new Boom(this.#name));
    }
    private guest(error) {
      return `${error.message} ${this.#name} ${this.keys}`;
    }
    private key() {
      return this.keys.push(this.#name);
    }
  }
  expect(inRequest(() => [new Tenant('a').get(), new Tenant('b').get()])).toEqual(['a a a', 'b b b']);
});

test('two request-scoped instances share one circuit, and neither is retained', async () => {
  class Scoped {
    @CacheResult @HystrixCommand({ fallbackMethod: 'guest' }) async get() {
      fail('down');
    }
    guest() {}
  }
  const request = () =>
    inRequest(async () => {
      const instance = new Scoped();
      await instance.get();
      return new WeakRef(instance);
    });
  vi.useRealTimers();
  const references = [await request(), await request()];
  expect(Hystrix.commands()).toMatchObject([{ commandKey: 'get', counts: { FAILURE: 2 } }]);

  setFlagsFromString('--expose-gc');
  await sleep(0);
  runInNewContext('gc')();
  expect(references.map((reference) => reference.deref())).toEqual([undefined, undefined]);
});

test.each([[undefined], [null], ['text'], [0]])(
  'a thrown %j is a failure and arrives unchanged',
  async (thrown) => {
    class Users {
      @HystrixCommand({ ignoreExceptions: [NotFound] }) now() {
        throw thrown;
      }
      @CacheResult @HystrixCommand async later() {
        throw thrown;
      }
      @HystrixCommand({ fallbackMethod: 'echo' }) async guarded(): Promise<unknown> {
        throw thrown;
      }
      echo(...args) {
        return args;
      }
    }
    const users = new Users();
    await inRequest(async () => {
      for (const method of ['now', 'later', 'later']) {
        expect(await outcomeOf(() => users[method]())).toStrictEqual({ error: thrown });
      }
    });
    expect(await users.guarded()).toStrictEqual([thrown]);
    expect(calls).toEqual([
      'now[FAILURE, FALLBACK_MISSING]',
      'later[FAILURE, FALLBACK_MISSING]',
      'later[FAILURE, FALLBACK_MISSING, RESPONSE_FROM_CACHE]',
      'guarded[FAILURE, FALLBACK_SUCCESS]',
    ]);
  },
);
