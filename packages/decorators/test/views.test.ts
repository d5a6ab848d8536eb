import { EventEmitter } from 'node:events';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import {
  Hystrix,
  hystrix,
  HystrixCommand,
  HystrixDefinitionException,
  HystrixService,
  verifyCommands,
} from 'hystrix-ts';
import { describe, expect, test, vi } from 'vitest';
import { provideFallback } from '../src/index.js';
import {
  Boom,
  calls,
  fail,
  forceOpen,
  inRequest,
  listed,
  never,
  outcomeOf,
  TIMEOUT,
} from './support/harness.js';

class Transport extends EventEmitter {
  ping() {
    return 'pong';
  }
}

class Client extends Transport {
  #region = 'eu';
  users = { list: () => 'nested' };
  arrow = () => this.#region;
  get region() {
    return this.#region;
  }
  set region(region) {
    this.#region = region;
  }
  async connect() {
    return this;
  }
  configure() {
    return this;
  }
  async get(id) {
    return `${this.#region} ${id}`;
  }
  async getTwo() {
    return [await this.get(1), await this.get(2)];
  }
  hang(): Promise<string> {
    return never();
  }
}

describe('a client', () => {
  test('its own, inherited and arrow methods are commands, and the original is untouched', async () => {
    const client = new Client();
    const safe = hystrix(client);

    expect([await safe.get(1), safe.ping(), safe.arrow(), await client.get(2)]).toEqual([
      'eu 1',
      'pong',
      'eu',
      'eu 2',
    ]);
    expect(calls).toEqual(['get[SUCCESS]', 'ping[SUCCESS]', 'arrow[SUCCESS]']);
    expect(listed('get').groupKey).toBe('Client');
  });

  test('the view passes for the original', () => {
    const client = new Client();
    const safe = hystrix(client);

    safe.region = 'us';

    expect([safe.region, client.region]).toEqual(['us', 'us']);
    expect(safe).toBeInstanceOf(Client);
    expect([safe.constructor, safe.get.name, safe.get.length]).toEqual([Client, 'get', 1]);
    expect(safe.get).toBe(safe.get);
    expect([Object.keys(safe), JSON.stringify(safe), inspect(safe)]).toEqual([
      Object.keys(client),
      JSON.stringify(client),
      inspect(client),
    ]);
  });

  test('the fallback answers a timeout, also for a detached method', async () => {
    const { hang } = hystrix(new Client(), {
      timeout: 30,
      fallbackFactory: (error: any) => ({ hang: () => error.failureType }),
    });

    expect(await outcomeOf(hang)).toEqual({ value: 'TIMEOUT' });
  });

  test('a method that returns the original, at once or later, gives the view', async () => {
    const safe = hystrix(new Client());

    for (const result of [safe.configure(), safe.on('x', () => {}), await safe.connect()])
      expect(result).toBe(safe);
  });

  test("the client's calls to itself, its namespaces and its events are no commands", async () => {
    const safe = hystrix(new Client());
    const listener = vi.fn();

    safe.once('ready', listener).emit('ready', safe.users.list());
    await safe.getTwo();

    expect(listener).toHaveBeenCalledWith('nested');
    expect(calls).toEqual(['getTwo[SUCCESS]']);
  });

  test('nor are emitter methods that were mixed in', () => {
    const safe = hystrix({ on: () => 'on', emit() {}, get() {} });

    expect([safe.on(), calls]).toEqual(['on', []]);
  });

  test('a cursor keeps its methods, while a bare iterable is a stream', async () => {
    class Cursor {
      async *[Symbol.asyncIterator]() {}
      toArray() {
        return ['row'];
      }
    }
    const safe = hystrix(
      { find: () => new Cursor(), pages: () => ({ [Symbol.asyncIterator]: () => fail() }) },
      { fallback: { pages: () => 'last' } as any, cacheKeys: { find: () => 1 } },
    );

    expect([safe.find().toArray(), inRequest(() => safe.find().toArray())]).toEqual([['row'], ['row']]);
    expect(await Readable.from(safe.pages()).toArray()).toEqual(['last']);
  });

  test('two views have a circuit each', async () => {
    const options = { commandProperties: { 'circuitBreaker.requestVolumeThreshold': 1 } };
    const [down, up] = [hystrix({ get: () => fail() }, options), hystrix({ get: () => 'up' }, options)];

    for (let call = 0; call < 3; call++) await outcomeOf(() => down.get());
    await vi.advanceTimersByTimeAsync(1000);
    await outcomeOf(() => down.get());

    expect(up.get()).toBe('up');
    expect(Hystrix.commands().map(({ circuit }) => circuit)).toEqual(['OPEN', 'CLOSED']);
  });

  test('cacheKeys caches for the request', async () => {
    const safe = hystrix(new Client(), { cacheKeys: { get: (id) => id } });

    await inRequest(() => Promise.all([safe.get(1), safe.get(1), safe.get(2)]));

    expect(calls.filter((call) => call.includes('RESPONSE_FROM_CACHE'))).toHaveLength(1);
  });
});

describe('other kinds of object', () => {
  test('a frozen plain object', () => {
    const api = Object.freeze({
      base: 2,
      double(n) {
        return n * this.base;
      },
      broken: (): string => fail(),
    });
    const safe = hystrix(api, { fallback: { broken: () => 'mended' } });

    expect([safe.double(4), { ...safe }.broken()]).toEqual([8, 'mended']);
    expect(() => Object.assign(safe, { base: 3 })).toThrow(TypeError);
  });

  test('an object without a prototype', () => {
    const safe = hystrix(Object.assign(Object.create(null), { get: () => 1 }));

    expect([safe.get(), calls]).toEqual([1, ['get[SUCCESS]']]);
  });

  test('a method that reads `arguments` passes them on to its fallback', () => {
    const old: any = {
      get() {
        return fail(arguments.length);
      },
    };
    const safe = hystrix(old, { fallback: { get: (id, options, error) => [id, options, error] } });

    expect(safe.get('id')).toEqual(['id', undefined, 1]);
  });

  test('a Map', () => {
    const safe = hystrix(new Map([['a', 1]]), { fallback: { get: () => 0 } });

    expect([safe.set('b', 2).get('b'), safe.size, [...safe].length]).toEqual([2, 2, 2]);
    forceOpen('get');
    expect(safe.get('a')).toBe(0);
  });

  test('a Proxy that makes up its methods, and a method that is added later', () => {
    const rpc = hystrix(new Proxy<any>({}, { get: (_, name) => () => name }), {
      cacheKeys: { other: () => 1 },
    });
    const plugins: any = {};
    const safe = hystrix(plugins);
    plugins.added = () => 'added';

    expect([rpc.anything(), safe.added()]).toEqual(['anything', 'added']);
    expect(calls).toEqual(['anything[SUCCESS]', 'added[SUCCESS]']);
  });

  test('a compiled module, whose exports are getters', () => {
    const load = () => 'loaded';
    const safe = hystrix({
      __esModule: true,
      get load() {
        return load;
      },
      Client,
    });

    expect([safe.load(), safe.Client, calls]).toEqual(['loaded', Client, ['load[SUCCESS]']]);
  });

  test('a function with methods, which have properties of their own', () => {
    const get = Object.assign(() => 'got', { defaults: { retries: 1 } });
    const safe = hystrix(
      Object.assign(
        function request(url) {
          return url;
        },
        { get },
      ),
    );

    expect([safe('/a'), safe.bind(null)('/b'), safe.get(), safe.get.defaults]).toEqual([
      '/a',
      '/b',
      'got',
      { retries: 1 },
    ]);
    expect(calls).toEqual(['request[SUCCESS]', 'request[SUCCESS]', 'get[SUCCESS]']);
  });

  test('a class with static methods can still be constructed', () => {
    class Model {
      static #table = 'users';
      static find() {
        return this.#table;
      }
    }
    const Safe = hystrix(Model);

    expect([Safe.find(), calls]).toEqual(['users', ['find[SUCCESS]']]);
    expect([new Safe() instanceof Model, new Model() instanceof Safe]).toEqual([true, true]);
  });

  test("a method's own @HystrixCommand refines the options, and runs once", () => {
    class Users {
      @HystrixCommand({ timeout: 20 }) get(): string {
        return fail();
      }
    }
    const users = new Users();

    expect(hystrix(users, { timeout: 500, fallback: { get: () => 'guest' } }).get()).toBe('guest');
    expect(calls).toEqual(['get[FAILURE, FALLBACK_SUCCESS]']);
    expect(listed('get').properties[TIMEOUT]).toBe(20);
    expect(() => users.get()).toThrow(Boom);
  });

  test("a view's fallback class wins over the one that a container provides", () => {
    @HystrixService({ fallback: class {} })
    class Users {
      get(): string {
        return fail();
      }
    }
    provideFallback(Users, () => ({ get: () => 'provided' }));

    expect(hystrix(new Users()).get()).toBe('provided');
    expect(
      hystrix(new Users(), {
        fallback: class {
          get = () => 'own';
        },
      }).get(),
    ).toBe('own');
  });
});

describe('replacing a method', () => {
  test('a spy on the original is heard', async () => {
    const client = new Client();
    const safe = hystrix(client, { fallback: { get: () => 'guest' } });
    await safe.get(1);

    vi.spyOn(client, 'get').mockRejectedValue(new Boom());

    expect(await safe.get(1)).toBe('guest');
  });

  test('a wrapper assigned to the view can call the command, and be taken off', () => {
    const api = { get: () => 'got' };
    const written = api.get;
    const safe = hystrix(api);
    const { get } = safe;

    safe.get = () => `traced ${get()}`;
    expect([safe.get(), calls]).toEqual(['traced got', ['get[SUCCESS]']]);
    safe.get = get;
    expect([safe.get(), api.get]).toEqual(['got', written]);
  });

  test('a spy on the view sees the calls', () => {
    const safe = hystrix({ get: (id) => id });
    vi.spyOn(safe, 'get');

    expect(safe.get(1)).toBe(1);
    expect(safe.get).toHaveBeenCalledExactlyOnceWith(1);
  });
});

describe('mistakes', () => {
  test.each([[undefined], ['client'], [Promise.resolve({})]])('%o is no client', (client: any) => {
    expect(() => hystrix(client)).toThrow(/the first argument must be an object with methods/);
  });

  test('a misspelled name in cacheKeys is refused at once', () => {
    expect(() => hystrix(new Client(), { cacheKeys: { conect: () => 1 } } as any)).toThrow(
      /^Client: .*conect.*connect/,
    );
  });

  test('freezing the view is refused, and leaves it working', () => {
    const safe = hystrix({ get: () => 1 });

    expect(() => Object.freeze(safe)).toThrow(/Freeze the original/);
    expect({ ...safe }.get()).toBe(1);
  });

  test("verifyCommands lists a view's commands, and finds a missing default fallback", () => {
    verifyCommands(hystrix({ get() {}, nothing() {} }, { defaultFallback: 'nothing' }));

    expect(Hystrix.commands().map(({ commandKey }) => commandKey)).toEqual(['get']);
    expect(() => verifyCommands(hystrix({ get() {} }, { defaultFallback: 'nothing' }))).toThrow(
      HystrixDefinitionException,
    );
  });
});
