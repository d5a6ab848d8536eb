import 'reflect-metadata';
import {
  CacheRemove,
  CacheResult,
  DefaultProperties,
  Hystrix,
  HystrixCommand,
  HystrixProperty,
} from 'hystrix-ts';
import { describe, expect, test } from 'vitest';
import {
  calls,
  configure,
  fail,
  forceOpen,
  inRequest,
  isLegacy,
  listed,
  NotFound,
  TIMEOUT,
} from './support/harness.js';

/** Another library's decorator, in either mode. `change` gives a replacement for the method, or nothing. */
const foreign =
  (change): any =>
  (target, context, descriptor) => {
    if (!isLegacy) return change(target);
    return { ...descriptor, value: change(descriptor.value) ?? descriptor.value };
  };

const wrapping = (onCall) =>
  foreign(
    (method) =>
      function (this: unknown, ...args) {
        onCall();
        return method.apply(this, args);
      },
  );
const tagging = (key, value) => foreign((method) => void Reflect.defineMetadata(key, value, method));

function orders<T>(items: T[]): T[][] {
  if (items.length === 0) return [[]];
  return items.flatMap((item) =>
    orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]),
  );
}

describe('in any order, with a foreign wrapper above, below or between', () => {
  test.each(orders(['command', 'result', 'remove', 'foreign']))('%s, %s, %s, %s', (...order) => {
    let wrapperCalls = 0;
    const decorators = {
      command: HystrixCommand({ fallbackMethod: 'guest' }),
      result: CacheResult,
      remove: CacheRemove({ commandKey: 'other' }),
      foreign: wrapping(() => wrapperCalls++),
    };
    const [a, b, c, d] = order.map((name) => decorators[name]);
    class Users {
      @a @b @c @d get(id, detail?) {
        return id === 'bad' ? fail() : { id };
      }
      @CacheResult other(id) {
        return { id };
      }
      guest(id, detail, error) {
        return [id, detail, error.message];
      }
    }
    inRequest(() => {
      const users = new Users();
      const stale = users.other('1');
      const first = users.get('1');
      expect(wrapperCalls).toBe(1);
      expect(users.other('1')).not.toBe(stale);
      expect(users.get('1')).toBe(first);
      expect(users.get('bad', 'full')).toEqual(['bad', 'full', 'body']);
      expect(users.get('bad')).toEqual(['bad', undefined, 'body']);
    });
    expect(calls).toEqual([
      'get[SUCCESS]',
      'get[SUCCESS, RESPONSE_FROM_CACHE]',
      'get[FAILURE, FALLBACK_SUCCESS]',
      'get[FAILURE, FALLBACK_SUCCESS]',
    ]);
  });
});

test('bare and called use are alike', () => {
  @DefaultProperties
  class Bare {
    @CacheResult @HystrixCommand get() {}
  }
  @DefaultProperties()
  class Called {
    @CacheResult() @HystrixCommand() get() {}
  }
  for (const service of [new Bare(), new Called()]) {
    inRequest(() => [service.get(), service.get()]);
    expect(calls.splice(0)).toEqual(['get[SUCCESS]', 'get[SUCCESS, RESPONSE_FROM_CACHE]']);
  }
});

test('one decorator can be applied to several methods', () => {
  const guarded = HystrixCommand({ timeout: 5 });
  class Users {
    @guarded a() {
      return 'a';
    }
    @guarded b() {
      return 'b';
    }
  }
  expect([new Users().a(), new Users().b()]).toEqual(['a', 'b']);
  expect(calls).toEqual(['a[SUCCESS]', 'b[SUCCESS]']);
});

test('a method keeps its name, length, attributes and metadata', () => {
  class Users {
    @tagging('above', 1)
    @CacheResult
    @tagging('between', 2)
    @HystrixCommand
    @tagging('below', 3)
    get(id, detail) {}
    @CacheRemove({ commandKey: 'get' }) static set(id) {}
  }
  const { value: method, ...attributes } = Object.getOwnPropertyDescriptor(Users.prototype, 'get')!;
  expect([method.name, method.length, Users.set.name, Users.set.length]).toEqual(['get', 2, 'set', 1]);
  expect(attributes).toEqual({ writable: true, enumerable: false, configurable: true });
  expect(['above', 'between', 'below'].map((key) => Reflect.getMetadata(key, method))).toEqual([1, 2, 3]);
  expect(Object.keys(new Users())).toEqual([]);
});

test('a call from inside the object, even from its constructor, is a command', () => {
  class Users {
    first = this.inner();
    outer() {
      return this.inner();
    }
    @HystrixCommand inner() {}
  }
  new Users().outer();
  expect(calls).toEqual(['inner[SUCCESS]', 'inner[SUCCESS]']);
});

test('a method may be named by a symbol', () => {
  const load = Symbol('load');
  class Users {
    @HystrixCommand [load]() {
      return 1;
    }
  }
  expect(new Users()[load]()).toBe(1);
  expect(calls).toEqual([expect.stringMatching(/load.*\[SUCCESS]/)]);
});

test('a frozen instance, and one behind a proxy, work', () => {
  class Users {
    @CacheResult @HystrixCommand({ fallbackMethod: 'guest' }) get() {
      fail();
    }
    guest() {
      return 'guest';
    }
  }
  for (const users of [Object.freeze(new Users()), new Proxy(new Users(), {})]) {
    expect(inRequest(() => users.get())).toBe('guest');
  }
});

describe('static methods', () => {
  @DefaultProperties({ timeout: 70 })
  class Rates {
    static base = 'EUR';
    @CacheResult @HystrixCommand({ fallbackMethod: 'stored' }) static get(id) {
      fail();
    }
    @HystrixCommand get() {
      return 'instance';
    }
    static stored(id) {
      return { id, base: this.base };
    }
  }

  test('take defaults, fallbacks and the cache from their class', () =>
    inRequest(() => {
      expect(Rates.get(1)).toEqual({ id: 1, base: 'EUR' });
      expect(Rates.get(1)).toBe(Rates.get(1));
      expect(listed('get')).toMatchObject({ groupKey: 'Rates', properties: { [TIMEOUT]: 70 } });
    }));

  test('run on the subclass they are called on', () => {
    class Dollars extends Rates {
      static override base = 'USD';
    }
    expect(inRequest(() => [Rates.get(1), Dollars.get(1)])).toMatchObject([{ base: 'EUR' }, { base: 'USD' }]);
  });

  test('stay apart from an instance method of the same name', () => {
    expect(inRequest(() => [Rates.get(1), new Rates().get()])).toEqual([{ id: 1, base: 'EUR' }, 'instance']);
  });
});

describe('overriding', () => {
  class Base {
    @CacheResult @HystrixCommand({ fallbackMethod: 'guest' }) async get(id) {
      return id === 'bad' ? fail() : `base ${id}`;
    }
    guest() {
      return 'guest';
    }
  }

  test('a plain override is no command, but its call to super is', async () => {
    class Child extends Base {
      override async get(id) {
        return id === 'own' ? 'own' : `child of ${await super.get(id)}`;
      }
    }
    expect(await inRequest(() => new Child().get('own'))).toBe('own');
    expect(await inRequest(() => new Child().get('bad'))).toBe('child of guest');
    expect(calls).toEqual(['get[FAILURE, FALLBACK_SUCCESS]']);
  });

  test('a cached override that calls super does not wait for its own entry', () =>
    inRequest(async () => {
      class Child extends Base {
        @CacheResult @HystrixCommand override async get(id) {
          await null;
          return `child of ${await super.get(id)}`;
        }
      }
      const child = new Child();
      expect([await child.get('1'), await child.get('1')]).toEqual(['child of base 1', 'child of base 1']);
      expect(calls).toEqual(['get[SUCCESS]', 'get[SUCCESS]', 'get[SUCCESS, RESPONSE_FROM_CACHE]']);
    }));

  test("a decorated override has its own options, and leaves its parent's alone", async () => {
    class Child extends Base {
      @HystrixCommand override async get(id) {
        return fail();
      }
    }
    await expect(new Child().get('bad')).rejects.toThrow('body');
    expect(await inRequest(() => new Base().get('bad'))).toBe('guest');
  });

  test("a subclass's defaults do not reach its parent", async () => {
    @DefaultProperties({ commandProperties: { 'circuitBreaker.forceOpen': true } })
    class Child extends Base {}
    expect(await inRequest(() => Promise.all([new Child().get('1'), new Base().get('1')]))).toEqual([
      'guest',
      'base 1',
    ]);
  });
});

describe('properties', () => {
  test.each<any>([
    { timeout: 250 },
    { commandProperties: { [TIMEOUT]: '250' } },
    { commandProperties: { 'Execution.Isolation.Thread.timeout-in-milliseconds': 250 } },
    { commandProperties: [HystrixProperty({ name: TIMEOUT, value: '250' })] },
  ])('%j sets the timeout', (options) => {
    class Users {
      @HystrixCommand(options) get() {}
    }
    new Users().get();
    expect(listed('get').properties[TIMEOUT]).toBe(250);
  });

  test('interruptOnCancel stands for interruptOnFutureCancel', () => {
    class Users {
      @HystrixCommand({ commandProperties: { 'execution.isolation.thread.interruptOnCancel': true } })
      get() {}
    }
    new Users().get();
    expect(listed('get').properties['execution.isolation.thread.interruptOnFutureCancel']).toBe(true);
  });

  test('precedence is Class.method, the key, the method, the class, then the default', () => {
    @DefaultProperties({ timeout: 20 })
    class Users {
      @HystrixCommand({ timeout: 30 }) own() {}
      @HystrixCommand inherited() {}
    }
    const timeoutOf = (method) => {
      new Users()[method]();
      return listed(method).properties[TIMEOUT];
    };
    configure('default', { [TIMEOUT]: 10 });
    expect([timeoutOf('inherited'), timeoutOf('own')]).toEqual([20, 30]);
    configure('Users.own', { [TIMEOUT]: 50 });
    configure('own', { [TIMEOUT]: 40 });
    expect(timeoutOf('own')).toBe(50);
    configure('Users.own', { [TIMEOUT]: null });
    expect(timeoutOf('own')).toBe(40);
  });

  test('a commandKey that is set is shared between classes, and a class outlives Hystrix.reset()', () => {
    class Users {
      @HystrixCommand({ commandKey: 'backend' }) get() {
        return 'user';
      }
    }
    class Orders {
      @HystrixCommand({ commandKey: 'backend' }) find() {}
    }
    new Users().get();
    new Orders().find();
    expect(Hystrix.commands()).toMatchObject([{ commandKey: 'backend', counts: { SUCCESS: 2 } }]);
    forceOpen('backend');
    expect(() => new Users().get()).toThrow('forceOpen');
    Hystrix.reset();
    expect(new Users().get()).toBe('user');
    expect(listed('backend').counts.SUCCESS).toBe(1);
  });

  test('ignoreExceptions mixes classes and predicates', () => {
    class Users {
      @HystrixCommand({
        fallbackMethod: 'guest',
        ignoreExceptions: [NotFound, (error: any) => error.status === 400],
      })
      get(error) {
        fail(error);
      }
      guest() {
        return 'guest';
      }
    }
    expect(() => new Users().get(new NotFound())).toThrow(NotFound);
    expect(() => new Users().get(Object.assign(new Error('bad input'), { status: 400 }))).toThrow(
      'bad input',
    );
    expect(new Users().get({ status: 500 })).toBe('guest');
  });
});
