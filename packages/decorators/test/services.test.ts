import { EventEmitter } from 'node:events';
import {
  CacheRemove,
  CacheResult,
  DefaultProperties,
  Hystrix,
  HystrixCollapser,
  HystrixCommand,
  HystrixDefinitionException,
  HystrixService,
  verifyCommands,
} from 'hystrix-ts';
import { lastValueFrom, of } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { fallbackClassOf, provideFallback } from '../src/index.js';
import {
  Boom,
  calls,
  fail,
  forceOpen,
  inRequest,
  listed,
  never,
  NotFound,
  outcomeOf,
  thrownBy,
  TIMEOUT,
  warnings,
} from './support/harness.js';

const commandKeys = () =>
  Hystrix.commands()
    .map(({ commandKey }) => commandKey)
    .sort();

describe('which members become commands', () => {
  test('own and inherited methods do, and the parent class stays as it was', async () => {
    class Base {
      #name = 'base';
      inherited() {
        return this.#name;
      }
    }
    @HystrixService
    class Users extends Base {
      #prefix = 'user ';
      async get(id, _fresh) {
        return this.#prefix + id;
      }
    }

    expect([await new Users().get(1, true), new Users().inherited(), new Base().inherited()]).toEqual([
      'user 1',
      'base',
      'base',
    ]);
    expect(calls).toEqual(['get[SUCCESS]', 'inherited[SUCCESS]']);
    expect(listed('inherited').groupKey).toBe('Users');
    expect([Users.prototype.get.name, Users.prototype.get.length, Object.keys(Users.prototype)]).toEqual([
      'get',
      2,
      [],
    ]);
  });

  test('accessors, fields, statics, hooks, emitter methods and named helpers do not', () => {
    @HystrixService({ defaultFallback: 'nothing' })
    class Users extends EventEmitter {
      #size = 3;
      arrow = () => this.#size;
      static create() {
        return new Users();
      }
      get size() {
        return this.#size;
      }
      @CacheResult({ cacheKeyMethod: 'keyOf' })
      @HystrixCommand({ fallbackMethod: 'guest' })
      get() {}
      list() {}
      guest() {}
      keyOf() {}
      nothing() {}
      toJSON() {}
      onModuleInit() {}
      on(event, listener) {
        return super.on(event, listener);
      }
      *[Symbol.iterator]() {}
    }
    const users = Users.create();

    verifyCommands(users);

    expect(commandKeys()).toEqual(['get', 'list']);
    expect([users.size, users.arrow(), calls]).toEqual([3, 3, []]);
  });

  test('a field that was meant as a command is warned of, once', () => {
    @HystrixService({ fallback: { find: () => 0, bound: () => 0 }, defaultFallback: 'nothing' })
    class Users {
      load = async () => 1;
      find = () => 2;
      format = () => 3;
      nothing = async () => 4;
      constructor(readonly injected = fetch) {
        this.bound = this.bound.bind(this);
      }
      bound() {}
      other() {}
    }

    new Users().bound();
    new Users().other();

    expect(warnings).toEqual([
      expect.stringMatching(/^Users: .*field 'load'.*as a method/),
      expect.stringContaining("field 'find'"),
    ]);
  });

  test('so is a class that has nothing but such fields', () => {
    @HystrixService({ timeout: 5 })
    class Base {}
    @HystrixService
    class _Users extends Base {
      load = async () => 1;
    }

    expect(warnings).toEqual([expect.stringContaining('Users: @HystrixService found no method')]);
  });

  test('a subclass inherits commands, and its own methods join when it is a service too', () => {
    @HystrixService({ timeout: 50, fallback: { get: () => 'parent', added: () => 'added' } })
    class Parent {
      get(): string {
        return fail();
      }
    }
    class Plain extends Parent {
      added(): string {
        return fail();
      }
    }
    @HystrixService
    class Served extends Plain {}
    @HystrixService({ fallbackFactory: () => ({ get: () => 'child' }) })
    class Replaced extends Parent {}

    expect(() => new Plain().added()).toThrow(Boom);
    expect([new Plain().get(), new Served().added(), new Replaced().get()]).toEqual([
      'parent',
      'added',
      'child',
    ]);
    expect(Hystrix.commands().map(({ properties }) => properties[TIMEOUT])).toEqual([50, 50, 50]);
  });

  test("a method's own @HystrixCommand refines the class's settings, and runs once", async () => {
    @HystrixService({
      timeout: 500,
      commandProperties: { 'circuitBreaker.requestVolumeThreshold': 7 },
      fallback: { quick: () => 'stand-in', named: () => 'stand-in' },
    })
    class Users {
      @HystrixCommand({ timeout: 20 }) async quick(): Promise<string> {
        return never();
      }
      @HystrixCommand({ fallbackMethod: 'own' }) named(): string {
        return fail();
      }
      own() {
        return 'own';
      }
    }

    expect([await outcomeOf(() => new Users().quick()), new Users().named()]).toEqual([
      { value: 'stand-in' },
      'own',
    ]);
    expect(calls).toEqual(['quick[TIMEOUT, FALLBACK_SUCCESS]', 'named[FAILURE, FALLBACK_SUCCESS]']);
    expect(listed('quick').properties).toMatchObject({
      [TIMEOUT]: 20,
      'circuitBreaker.requestVolumeThreshold': 7,
    });
  });

  test('a batch method needs no decorator, and the stand-in answers for it', async () => {
    @HystrixService({ fallback: { many: (ids) => ids.map((id) => `guest ${id}`) } })
    class Users {
      @HystrixCollapser({ batchMethod: 'many', scope: 'GLOBAL' }) async one(_id: number): Promise<string> {
        return fail();
      }
      async many(_ids: number[]): Promise<string[]> {
        return fail();
      }
    }
    const users = new Users();

    expect(await outcomeOf(() => Promise.all([users.one(1), users.one(2)]))).toEqual({
      value: ['guest 1', 'guest 2'],
    });
    expect(commandKeys()).toEqual(['many']);
  });

  test('an async generator continues with the values of its stand-in', async () => {
    @HystrixService({
      fallback: {
        async *pages() {
          yield 'last';
        },
      },
    })
    class Books {
      async *pages() {
        yield 'first';
        fail();
      }
    }
    const pages: string[] = [];

    for await (const page of new Books().pages()) pages.push(page);

    expect(pages).toEqual(['first', 'last']);
  });
});

describe("other libraries' class decorators", () => {
  const Subclassing = (type, _context?): any => class extends type {};
  const Proxying = (type, _context?): any => new Proxy(type, {});
  const Tracing = (type, _context?): any => {
    for (const name of ['plain', 'own']) {
      const method = type.prototype[name];
      type.prototype[name] = function (...args) {
        return method.apply(this, args);
      };
    }
  };
  const Service = HystrixService({
    fallback: { plain: (id, error) => [id, error], own: (id, error) => [id, error] },
  });

  test.each([
    ['a subclass above', Subclassing, Service],
    ['a subclass below', Service, Subclassing],
    ['a proxy above', Proxying, Service],
    ['a proxy below', Service, Proxying],
    ['method wrappers above', Tracing, Service],
    ['method wrappers below', Service, Tracing],
    ['@DefaultProperties above', DefaultProperties({ timeout: 5 }), Service],
  ])('%s', (_, Above: any, Below: any) => {
    @Above
    @Below
    class Users {
      plain(_id) {
        fail();
      }
      @HystrixCommand own(_id) {
        fail();
      }
    }

    expect([new Users().plain(1), new Users().own(2)]).toEqual([
      [1, new Boom('body')],
      [2, new Boom('body')],
    ]);
    expect(calls).toEqual(['plain[FAILURE, FALLBACK_SUCCESS]', 'own[FAILURE, FALLBACK_SUCCESS]']);
    expect(listed('plain').groupKey).toBe('Users');
  });

  test("a method's metadata survives", () => {
    class Base {
      route() {}
    }
    Reflect.defineMetadata('path', '/users', Base.prototype.route);
    @HystrixService
    class Users extends Base {}

    expect(Reflect.getMetadata('path', Users.prototype.route)).toBe('/users');
  });
});

describe('the stand-in', () => {
  function serviceWith(options) {
    @HystrixService(options)
    class Users {
      async get(_id, _language = 'en', error: unknown = undefined): Promise<unknown> {
        return fail(error);
      }
      async list(): Promise<unknown> {
        return fail();
      }
      nothing() {
        return 'default';
      }
    }
    return Users;
  }

  test('a class is constructed once, when first needed, and may inherit and have #private fields', async () => {
    let constructed = 0;
    class Base {
      #serial = ++constructed;
      get() {
        return this.#serial;
      }
      list = () => this.#serial;
    }
    const Users = serviceWith({ fallback: class extends Base {} });

    expect(constructed).toBe(0);
    expect([await new Users().get(1), await new Users().list()]).toEqual([1, 1]);
  });

  test('it gets the error after the declared parameters', async () => {
    const Users = serviceWith({ fallback: Object.freeze({ get: (...args) => args }) });

    expect(await new Users().get(1)).toEqual([1, undefined, undefined, new Boom('body')]);
  });

  test("without the method, the class's default fallback answers, or else the caller gets the error", async () => {
    expect(await new (serviceWith({ fallback: {}, defaultFallback: 'nothing' }))().list()).toBe('default');
    await expect(new (serviceWith({ fallback: {} }))().list()).rejects.toThrow(Boom);
    expect(calls.at(-1)).toBe('list[FAILURE, FALLBACK_MISSING]');
  });

  test('it does not answer an ignored error', async () => {
    const Users = serviceWith({ fallback: { get: () => 'guest' }, ignoreExceptions: [NotFound] });

    await expect(new Users().get(1, 'en', new NotFound())).rejects.toThrow(NotFound);
  });

  test.each([
    ['a factory', (error) => ({ get: () => error })],
    ['an async factory', async (error) => ({ get: () => error })],
  ])("%s gets each call's own error", async (_, fallbackFactory) => {
    const users = new (serviceWith({ fallbackFactory }))();

    expect(await Promise.all([users.get(1, 'en', 'first'), users.get(1, 'en', 'second')])).toEqual([
      'first',
      'second',
    ]);
    await expect(users.list()).rejects.toThrow(Boom);
    forceOpen('get');
    expect(await users.get(1)).toMatchObject({ failureType: 'SHORTCIRCUIT' });
  });

  test('an async factory that lacks the method is no fallback, whatever the kind of call', async () => {
    @HystrixService({
      isFailure: (result) => result === 503,
      commandProperties: { 'fallback.isolation.semaphore.maxConcurrentRequests': 1 },
      fallbackFactory: async () => ({}),
    })
    class Api {
      async get() {
        return 503;
      }
      observe() {
        return of(503);
      }
      async *pages() {
        yield fail();
      }
      @HystrixCommand({ executionType: 'SYNCHRONOUS' }) declared() {
        return fail();
      }
    }
    const api = new Api();

    for (let round = 0; round < 2; round++) {
      expect([await api.get(), await lastValueFrom(api.observe())]).toEqual([503, 503]);
      await expect(api.pages().next()).rejects.toThrow(Boom);
    }
    expect(new Set(calls)).toEqual(
      new Set(['get', 'observe', 'pages'].map((key) => `${key}[FAILURE, FALLBACK_MISSING]`)),
    );
    await expect(api.declared()).rejects.toThrow(Boom);
  });

  test('a Proxy that answers to every name is not taken for a promise', async () => {
    const Users = serviceWith({ fallback: new Proxy({}, { get: (_, name) => () => name }) });

    expect(await outcomeOf(() => new Users().list())).toEqual({ value: 'list' });
  });

  test('a subclass of the service answers only with what it overrides', async () => {
    const Users = serviceWith({ fallbackFactory: () => new Offline() });
    class Offline extends Users {
      override async get() {
        return 'offline';
      }
    }

    await expect(new Users().list()).rejects.toThrow(Boom);
    expect(calls).toEqual(['list[FAILURE, FALLBACK_MISSING]']);
    expect(await new Users().get(1)).toBe('offline');
  });

  test('a factory that throws is a failed fallback', async () => {
    const Users = serviceWith({ fallbackFactory: () => fail(new NotFound()) });

    await expect(new Users().list()).rejects.toThrow(NotFound);
    expect(calls).toEqual(['list[FAILURE, FALLBACK_FAILURE]']);
  });

  test('verifyCommands constructs the class, unless a container provides it', async () => {
    class Broken {
      constructor() {
        fail(new NotFound());
      }
    }
    const Users = serviceWith({ fallback: Broken });
    const provided = new Users();
    provideFallback(provided, () => ({ list: () => 'provided' }));

    expect(fallbackClassOf(Users)).toBe(Broken);
    expect(() => verifyCommands(new Users())).toThrow(NotFound);
    verifyCommands(provided);
    expect(await provided.list()).toBe('provided');
  });
});

test('cacheKeys caches the methods it names, for each request and until a removal', async () => {
  @HystrixService({ cacheKeys: { get: (user) => user.id } })
  class Users {
    loads = 0;
    async get(_user) {
      return ++this.loads;
    }
    async uncached() {
      return ++this.loads;
    }
    @CacheRemove({ commandKey: 'get' }) async update(_id) {}
  }
  const users = new Users();

  await inRequest(async () => {
    expect([
      await users.get({ id: 1 }),
      await users.get({ id: 1, x: 1 }),
      await users.get({ id: 2 }),
    ]).toEqual([1, 1, 2]);
    expect([await users.uncached(), await users.uncached()]).toEqual([3, 4]);
    await users.update(1);
    expect([await users.get({ id: 1 }), await users.get({ id: 2 })]).toEqual([5, 2]);
  });
  expect(await inRequest(() => users.get({ id: 1 }))).toBe(6);
});

test.each([
  [{ fallbak: {} }, /no option .fallbak.*fallback/],
  [{ fallback: 'guest' }, /fallback must be a class or an object/],
  [{ fallback: () => ({}) }, /is a fallbackFactory/],
  [{ fallback: {}, fallbackFactory: () => ({}) }, /exclude each other/],
  [{ fallbackFactory: class {} }, /fallbackFactory is a class/],
  [{ cacheKeys: { getUsr: () => 1 } }, /cacheKeys names .getUsr.*getUser/],
  [{ cacheKeys: { toJSON: () => 1 } }, /no such command/],
  [{ cacheKeys: { getUser: 'id' } }, /cacheKeys.getUser must be a function/],
])('%o is refused when the class is defined', (options: any, message) => {
  const error = thrownBy(() => {
    @HystrixService(options)
    class Users {
      getUser() {}
      toJSON() {}
    }
    return Users;
  });

  expect(error).toBeInstanceOf(HystrixDefinitionException);
  expect(error.message).toMatch(/^Users: /);
  expect(error.message).toMatch(message);
});
