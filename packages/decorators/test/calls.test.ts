import { Hystrix, HystrixCommand } from 'hystrix-ts';
import { currentCommand, tryCurrentCommand } from 'hystrix-ts/ambient';
import { describe, expect, test, vi } from 'vitest';
import {
  advance,
  Boom,
  calls,
  fail,
  forceOpen,
  isLegacy,
  listed,
  never,
  outcomeOf,
  sleep,
  thrownBy,
} from './support/harness.js';

describe('the kind of a call', () => {
  class Kinds {
    @HystrixCommand sync(how) {
      return how === 'fail' ? fail() : 'body';
    }
    @HystrixCommand thenable() {
      return { then: (resolve) => resolve('body') };
    }
    @HystrixCommand({ fallbackMethod: 'value' }) async declared() {
      return 'body';
    }
    @HystrixCommand({ fallbackMethod: 'value', executionType: 'ASYNCHRONOUS' }) told() {
      return Promise.resolve('body');
    }
    @HystrixCommand({ fallbackMethod: 'value' }) annotated(): Promise<string> {
      return Promise.resolve('body');
    }
    @HystrixCommand({ fallbackMethod: 'value' }) unknown() {
      return Promise.resolve('body');
    }
    @HystrixCommand learned(how) {
      return how === 'fail' ? fail() : Promise.resolve('body');
    }
    value() {
      return 'fallback';
    }
  }
  const kinds = new Kinds();

  test('a synchronous method returns and throws synchronously', () => {
    expect(kinds.sync('ok')).toBe('body');
    expect(() => kinds.sync('fail')).toThrow(Boom);
    forceOpen('sync');
    expect(thrownBy(() => kinds.sync('ok')).failureType).toBe('SHORTCIRCUIT');
  });

  test('a thenable gives a promise', async () => {
    const result = kinds.thenable();
    expect(result).toBeInstanceOf(Promise);
    expect(await result).toBe('body');
  });

  test.each(['declared', 'told', ...(isLegacy ? ['annotated'] : [])])(
    '%s() gives a promise though its body has never run',
    async (method) => {
      forceOpen(method);
      await expect(kinds[method]()).resolves.toBe('fallback');
    },
  );

  test('with nothing to go by, a refused call answers as its fallback does', () => {
    forceOpen('unknown');
    expect(kinds.unknown()).toBe('fallback');
  });

  test('a method that once gave a promise never throws synchronously', async () => {
    await kinds.learned('ok');
    await expect(kinds.learned('fail')).rejects.toThrow(Boom);
    forceOpen('learned');
    await expect(kinds.learned('ok')).rejects.toMatchObject({ failureType: 'SHORTCIRCUIT' });
  });
});

describe("a fallback's arguments", () => {
  const error = new Boom('body');
  const echo = HystrixCommand({ fallbackMethod: 'echo' });
  class Shapes {
    @echo none() {
      fail(error);
    }
    @echo optional(a, b?) {
      fail(error);
    }
    @echo defaulted(a, b = 10) {
      fail(error);
    }
    @echo defaultedFirst(a = 1, b) {
      fail(error);
    }
    @echo destructured({ x, y } = { x: 1, y: [2, 3] }, [z] = [1]) {
      fail(error);
    }
    @echo tricky(a = ',)', /* c, d) */ b = (p, q) => `${p}, ${`)${q}`}`, c = /[,)]\)/) {
      fail(error);
    }
    @echo rest(a, ...more) {
      fail(error);
    }
    @HystrixCommand({ defaultFallback: 'echo' }) byDefault(a, b) {
      fail(error);
    }
    echo(...args) {
      return args;
    }
  }

  test.each<[string, unknown[], unknown[]]>([
    ['none', [1, 2], []],
    ['optional', [1], [1, undefined]],
    ['optional', [1, 2, 3], [1, 2]],
    ['defaulted', [1], [1, undefined]],
    ['defaulted', [1, 2], [1, 2]],
    ['defaulted', [1, 2, 3], [1, 2]],
    ['defaultedFirst', [], [undefined, undefined]],
    ['destructured', [], [undefined, undefined]],
    ['tricky', ['a'], ['a', undefined, undefined]],
    ['rest', [], [undefined]],
    ['rest', [1, 2, 3], [1, 2, 3]],
    ['byDefault', [1, 2], []],
  ])('%s called with %j gives %j, then the error', (method, given, expected) => {
    expect(new Shapes()[method](...given)).toStrictEqual([...expected, error]);
  });

  test("a fallback's own default fills what the caller left out", () => {
    class Pages {
      @HystrixCommand({ fallbackMethod: 'empty' }) list(query, size = 10) {
        fail(error);
      }
      empty(query, size = 10, cause) {
        return { size, cause };
      }
    }
    expect(new Pages().list('q')).toEqual({ size: 10, cause: error });
  });

  test('a fallback held in a field belongs to its instance', () => {
    class Greeter {
      constructor(private readonly guest: () => string) {}
      @HystrixCommand({ fallbackMethod: 'guest' }) get(): string {
        return fail();
      }
    }
    expect([new Greeter(() => 'a').get(), new Greeter(() => 'b').get()]).toEqual(['a', 'b']);
  });
});

describe('currentCommand()', () => {
  test('follows the body and the fallback across awaits; the fallback has a live signal', async () => {
    const seen: any[] = [];
    class Users {
      @HystrixCommand({ timeout: 50, fallbackMethod: 'guest' })
      async get() {
        await sleep(10);
        seen.push(currentCommand().signal);
        return never();
      }
      async guest() {
        await sleep(10);
        const { commandKey, events, signal } = currentCommand();
        return { commandKey, events: [...events], isAborted: signal.aborted };
      }
    }
    expect(await outcomeOf(() => new Users().get())).toEqual({
      value: { commandKey: 'get', events: ['TIMEOUT'], isAborted: false },
    });
    expect(seen[0].reason.name).toBe('TimeoutError');
  });

  test('gives the innermost command, and nothing outside one', async () => {
    class Users {
      @HystrixCommand async outer() {
        return [await this.inner(), currentCommand().commandKey];
      }
      @HystrixCommand async inner() {
        await null;
        return currentCommand().commandKey;
      }
    }
    expect(await new Users().outer()).toEqual(['inner', 'outer']);
    expect(tryCurrentCommand()).toBeUndefined();
    expect(() => currentCommand()).toThrow(/command/);
  });
});

describe("the caller's signal", () => {
  class Users {
    @HystrixCommand({ fallbackMethod: 'guest' })
    async get(id, options) {
      const signal = options.signal ?? options;
      return new Promise((_, reject) => signal.addEventListener('abort', () => reject(new Boom('aborted'))));
    }
    guest() {
      return 'guest';
    }
  }

  test.each([
    ['as an argument', (signal) => signal],
    ["as an argument's signal", (signal) => ({ signal })],
  ])('%s cancels the call with its reason: no fallback, no timeout, no penalty', async (_, pass) => {
    const reason = new Error('the user left');
    for (let call = 0; call < 25; call++) {
      const controller = new AbortController();
      setTimeout(() => controller.abort(reason), 30);
      expect((await outcomeOf(() => new Users().get(1, pass(controller.signal)))).error).toBe(reason);
    }
    await advance(2000);
    expect(calls).toEqual(Array(25).fill('get[CANCELLED]'));
    expect(listed('get').circuit).toBe('CLOSED');
  });

  test('with a TimeoutError as its reason is a failure', async () => {
    const controller = new AbortController();
    const result = new Users().get(1, controller.signal);
    controller.abort(new DOMException('too slow', 'TimeoutError'));
    expect(await result).toBe('guest');
    expect(calls).toEqual(['get[FAILURE, FALLBACK_SUCCESS]']);
  });
});

describe('isolation', () => {
  const failureTypes = async (results) => {
    const settled = Promise.allSettled(results);
    await advance(100);
    return (await settled).map((result: any) => result.reason?.failureType);
  };

  test('a pool and its queue are shared by pool key', async () => {
    class Users {
      @HystrixCommand({ threadPoolKey: 'db', threadPoolProperties: { coreSize: 1, maxQueueSize: 1 } })
      async get() {
        await sleep(10);
      }
    }
    class Orders {
      @HystrixCommand({ threadPoolKey: 'db' }) async find() {
        await sleep(10);
      }
    }
    expect(await failureTypes([new Users().get(), new Orders().find(), new Orders().find()])).toEqual([
      undefined,
      undefined,
      'REJECTED_THREAD_EXECUTION',
    ]);
  });

  test('a semaphore limits one command', async () => {
    const limited = HystrixCommand({
      commandProperties: {
        'execution.isolation.strategy': 'SEMAPHORE',
        'execution.isolation.semaphore.maxConcurrentRequests': 1,
      },
    });
    class Users {
      @limited async a() {
        await sleep(10);
      }
      @limited async b() {
        await sleep(10);
      }
    }
    expect(await failureTypes([new Users().a(), new Users().b(), new Users().a()])).toEqual([
      undefined,
      undefined,
      'REJECTED_SEMAPHORE_EXECUTION',
    ]);
  });

  test('a body that never ends gives its slot back after keepAliveTimeMinutes', async () => {
    class Users {
      @HystrixCommand({ timeout: 10, threadPoolProperties: { coreSize: 1, keepAliveTimeMinutes: 2 } })
      async get(result) {
        return result;
      }
    }
    await outcomeOf(() => new Users().get(never()));
    await advance(119_000);
    await expect(new Users().get('ok')).rejects.toMatchObject({ failureType: 'REJECTED_THREAD_EXECUTION' });
    await advance(2000);
    expect(await new Users().get('ok')).toBe('ok');
  });
});

test('defining a class starts no timer, and none is left once calls have ended', async () => {
  class Users {
    @HystrixCommand async get() {
      await sleep(10);
    }
  }
  expect(vi.getTimerCount()).toBe(0);
  await outcomeOf(() => new Users().get());
  await advance(1000);
  expect(vi.getTimerCount()).toBe(0);
});

test('a listener that throws changes no result', () => {
  class Users {
    @HystrixCommand get() {
      return 'body';
    }
  }
  const listener = vi.fn(() => fail());
  const stop = Hystrix.on('command', listener);
  expect(new Users().get()).toBe('body');
  stop();
  expect(listener).toHaveBeenCalledOnce();
});
