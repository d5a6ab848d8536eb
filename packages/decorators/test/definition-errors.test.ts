import {
  CacheRemove,
  CacheResult,
  DefaultProperties,
  Hystrix,
  HystrixCommand,
  HystrixDefinitionException,
  verifyCommands,
} from 'hystrix-ts';
import { describe, expect, test, vi } from 'vitest';
import { calls, fail, inRequest, isLegacy, thrownBy, TIMEOUT } from './support/harness.js';

function expectDefinitionError(error: Error, ...words: string[]) {
  expect(error).toBeInstanceOf(HystrixDefinitionException);
  for (const word of words) expect(error.message).toContain(word);
}

describe('when the class is defined', () => {
  const decorators = { HystrixCommand, CacheResult, CacheRemove };

  test.each<[string, unknown, string]>([
    ['HystrixCommand', { fallbackMethd: 'guest' }, 'fallbackMethod'],
    ['HystrixCommand', { fallbackMethod: () => 1 }, 'fallbackMethod'],
    ['HystrixCommand', { commandKey: 5 }, 'commandKey'],
    ['HystrixCommand', { timeout: -1 }, 'timeout'],
    ['HystrixCommand', { timeout: NaN }, 'timeout'],
    ['HystrixCommand', { executionType: 'ASYNC' }, 'ASYNCHRONOUS'],
    ['HystrixCommand', { ignoreExceptions: ['NotFound'] }, 'ignoreExceptions'],
    ['HystrixCommand', { ignoreExceptions: TypeError }, 'ignoreExceptions'],
    ['HystrixCommand', { raiseHystrixExceptions: ['CHECKED'] }, 'RUNTIME_EXCEPTION'],
    [
      'HystrixCommand',
      { commandProperties: { 'execution.isolation.thread.timeoutInMillisecond': 5 } },
      TIMEOUT,
    ],
    ['HystrixCommand', { threadPoolProperties: { coreSzie: 5 } }, 'coreSize'],
    ['HystrixCommand', 'guest', 'guest'],
    ['HystrixCommand', { timeuot: 5 }, "Did you mean 'timeout'?"],
    ['HystrixCommand', { resetTimeout: 5 }, "The nearest valid name is 'timeout'."],
    ['HystrixCommand', { cacheKey: () => 1 }, 'It belongs on @CacheResult.'],
    ['HystrixCommand', { coreSize: 5 }, "It belongs in threadPoolProperties, as 'coreSize'."],
    [
      'HystrixCommand',
      { forceOpen: true },
      "It belongs in commandProperties, as 'circuitBreaker.forceOpen'.",
    ],
    ['CacheResult', { cacheKeyMethd: 'key' }, 'cacheKeyMethod'],
    ['CacheResult', { cacheKey: 'id' }, 'cacheKey'],
    ['CacheResult', { cacheKey: () => 1, cacheKeyMethod: 'key' }, 'cacheKeyMethod'],
    ['CacheRemove', {}, 'commandKey'],
    ['CacheRemove', { commandKey: [] }, 'commandKey'],
    ['CacheRemove', { commandKey: 'get', allEntries: 'yes' }, 'allEntries'],
  ])('@%s(%o) is refused, naming %s', (name, options, word) => {
    const error = thrownBy(() => {
      const decorator = decorators[name](options);
      class Users {
        @decorator getUser() {}
      }
      return Users;
    });
    // A standard decorator of a method is not told its class.
    expectDefinitionError(error, word, isLegacy ? 'Users.getUser' : 'getUser');
  });

  test.each<[any, string]>([
    [{ timeuot: 5 }, 'timeout'],
    [{ commandKey: 'all' }, 'commandKey'],
    [{ fallbackMethod: 'guest' }, 'defaultFallback'],
    [{ commandProperties: { 'circuitBreaker.forceOpne': true } }, 'circuitBreaker.forceOpen'],
  ])('@DefaultProperties(%j) is refused, naming %s', (options, word) => {
    const error = thrownBy(() => {
      @DefaultProperties(options)
      class Users {}
      return Users;
    });
    expectDefinitionError(error, word, 'Users');
  });

  const [command, remove, defaults]: any[] = [HystrixCommand, CacheRemove, DefaultProperties];

  test.each<[string, () => unknown, string]>([
    [
      'a bare @CacheRemove',
      () => {
        class Users {
          @remove set() {}
        }
        return Users;
      },
      'commandKey',
    ],
    [
      'a command on a field',
      () => {
        class Users {
          @command get = () => 1;
        }
        return Users;
      },
      'method',
    ],
    [
      'a command on a getter',
      () => {
        class Users {
          @command get all() {
            return 1;
          }
        }
        return Users;
      },
      'method',
    ],
    [
      'a command on a class',
      () => {
        @command
        class Users {}
        return Users;
      },
      'belongs on a method. A whole class takes @HystrixService',
    ],
    [
      'defaults on a method',
      () => {
        class Users {
          @defaults get() {}
        }
        return Users;
      },
      'class',
    ],
    [
      'two commands on a method',
      () => {
        class Users {
          @command @command get() {}
        }
        return Users;
      },
      'HystrixCommand',
    ],
  ])('%s is refused', (_, define, word) => expectDefinitionError(thrownBy(define), word));
});

describe('a missing method', () => {
  const misspelled: string = 'geust';
  const missing = {
    fallbackMethod: HystrixCommand({ fallbackMethod: misspelled }),
    defaultFallback: HystrixCommand({ defaultFallback: misspelled }),
    'cacheKeyMethod of @CacheResult': CacheResult({ cacheKeyMethod: misspelled }),
    'cacheKeyMethod of @CacheRemove': CacheRemove({ commandKey: 'get', cacheKeyMethod: misspelled }),
  };

  describe.each(Object.entries(missing))('as %s', (_, decorator) => {
    const body = vi.fn();
    class Users {
      @decorator get() {
        body();
      }
      @decorator async load() {
        body();
      }
      guest() {}
    }

    test('is thrown by every call, before the body, in a request or not', async () => {
      expectDefinitionError(
        thrownBy(() => new Users().get()),
        'Users.get',
        'geust',
        'guest',
      );
      expectDefinitionError(
        thrownBy(() => inRequest(() => new Users().get())),
        'Users.get',
      );
      await expect(new Users().load()).rejects.toThrow(HystrixDefinitionException);
      expect(body).not.toHaveBeenCalled();
    });

    test('is found by verifyCommands', () => {
      expectDefinitionError(
        thrownBy(() => verifyCommands(new Users())),
        'Users.get',
        'geust',
        'guest',
      );
    });

    test('may come from a subclass or a field', () => {
      class WithMethod extends Users {
        geust() {}
      }
      for (const users of [new WithMethod(), Object.assign(new Users(), { geust: () => {} })]) {
        expect(() => verifyCommands(users)).not.toThrow();
        expect(() => inRequest(() => users.get())).not.toThrow();
      }
      expect(() => verifyCommands(new Users())).toThrow(HystrixDefinitionException);
    });
  });

  test("is not hidden by an outer command's fallback, or by a chain of them", () => {
    class Users {
      @HystrixCommand({ fallbackMethod: 'guest' }) outer() {
        this.broken();
      }
      @HystrixCommand({ fallbackMethod: 'broken', raiseHystrixExceptions: true }) chained() {
        fail();
      }
      @HystrixCommand({ fallbackMethod: misspelled }) broken() {}
      guest() {}
    }
    expectDefinitionError(
      thrownBy(() => new Users().outer()),
      'Users.broken',
    );
    expectDefinitionError(
      thrownBy(() => new Users().chained()),
      'Users.broken',
    );
  });
});

test('a cycle of fallbacks is a definition error', () => {
  class Users {
    @HystrixCommand({ fallbackMethod: 'b' }) a() {
      fail();
    }
    @HystrixCommand({ fallbackMethod: 'a' }) b() {
      fail();
    }
  }
  expectDefinitionError(
    thrownBy(() => new Users().a()),
    'Users.a',
  );
  expectDefinitionError(
    thrownBy(() => verifyCommands(new Users())),
    'Users.',
  );
});

describe('verifyCommands', () => {
  test('lists the commands, inherited ones too, and runs nothing', () => {
    class Base {
      @HystrixCommand inherited() {
        fail();
      }
      get lazy() {
        return fail();
      }
    }
    class Users extends Base {
      @HystrixCommand own() {
        fail();
      }
    }
    verifyCommands(new Users());
    expect(
      Hystrix.commands()
        .map(({ commandKey }) => commandKey)
        .sort(),
    ).toEqual(['inherited', 'own']);
    expect(calls).toEqual([]);
  });

  test("checks static methods and the class's default fallback", () => {
    class Rates {
      @HystrixCommand({ fallbackMethod: 'absent' as string }) static get() {}
    }
    @DefaultProperties({ defaultFallback: 'absent' as string })
    class Users {
      @HystrixCommand get() {}
    }
    expectDefinitionError(
      thrownBy(() => verifyCommands(Rates)),
      'Rates.get',
      'absent',
    );
    expectDefinitionError(
      thrownBy(() => verifyCommands(new Users())),
      'Users.get',
      'absent',
    );
  });

  test("finds a command beneath another library's wrapper", () => {
    const hide: any = (method, context, descriptor) => {
      const inner = isLegacy ? descriptor.value : method;
      const value = function (this: unknown) {
        return inner.call(this);
      };
      return isLegacy ? { ...descriptor, value } : value;
    };
    class Users {
      @hide @HystrixCommand({ fallbackMethod: 'absent' as string }) get() {}
    }
    expectDefinitionError(
      thrownBy(() => verifyCommands(new Users())),
      'Users.get',
    );
  });

  test('accepts an object without commands', () => {
    expect(() => verifyCommands(new Map())).not.toThrow();
  });
});
