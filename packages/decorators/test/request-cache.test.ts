import { CacheRemove, CacheResult, HystrixCommand, HystrixRequestCache } from 'hystrix-ts';
import { describe, expect, test } from 'vitest';
import { advance, calls, configure, inRequest, outcomeOf, sleep, warnings } from './support/harness.js';

const BY_ID = { commandKey: 'get', cacheKey: (id) => id };

function cycle(label) {
  const node: any = { label };
  node.next = node;
  return node;
}

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

const nothing: any = () => {};

describe.each([
  ['on a command', HystrixCommand],
  ['alone', nothing],
])('@CacheResult %s', (_, command) => {
  class Users {
    runs = 0;
    @CacheResult @command get(...key) {
      return Symbol();
    }
    @CacheResult @command async load(id) {
      await sleep(10);
      return ++this.runs;
    }
    @CacheResult({ cacheKey: (key) => key }) @command keyed(key) {
      return Symbol();
    }
  }
  const users = new Users();
  const share = (a, b) => inRequest(() => users.get(a) === users.get(b));

  test.each<[string, (content) => unknown]>([
    ['objects', (content) => ({ a: { b: content } })],
    ['arrays', (content) => [[content]]],
    ['dates', (content) => new Date(content)],
    ['maps', (content) => new Map([['a', content]])],
    ['sets', (content) => new Set([content])],
    ['bytes', (content) => Uint8Array.of(content)],
    ['buffers', (content) => Buffer.of(content)],
    ['cycles', cycle],
  ])('compares %s by content', (_, make) => {
    expect([share(make(1), make(1)), share(make(1), make(2))]).toEqual([true, false]);
  });

  test('ignores the order of keys', () => {
    expect(share({ a: 1, b: 2 }, { b: 2, a: 1 })).toBe(true);
    expect(
      share(
        new Map([
          [1, 1],
          [2, 2],
        ]),
        new Map([
          [2, 2],
          [1, 1],
        ]),
      ),
    ).toBe(true);
  });

  test.each<[unknown, unknown]>([
    [null, undefined],
    [1, 1n],
    [true, 'true'],
    [[], {}],
    [[1], ['1']],
    [['a,b'], ['a', 'b']],
    [new Date(0), new Date(0).toISOString()],
    [new Secret(1), new Secret(2)],
    [Symbol('a'), Symbol('a')],
    [() => 1, () => 1],
  ])('keeps %o apart from %o', (a, b) => expect(share(a, b)).toBe(false));

  test('reads a key at the time of the call', () =>
    inRequest(() => {
      const query = { page: 1 };
      const first = users.get(query);
      query.page = 2;
      expect(users.get(query)).not.toBe(first);
      expect(users.get({ page: 1 })).toBe(first);
    }));

  test('caches under any key but null and undefined', () =>
    inRequest(() => {
      const isCached = (key) => users.keyed(key) === users.keyed(key);
      expect([null, undefined, 0, '', false].map(isCached)).toEqual([false, false, true, true, true]);
    }));

  test('shares a call in progress within a request, and nothing between requests', async () => {
    const fresh = new Users();
    const request = () => inRequest(() => Promise.all([fresh.load(1), fresh.load(1)]));
    expect(await outcomeOf(() => Promise.all([request(), request()]))).toEqual({
      value: [
        [1, 1],
        [2, 2],
      ],
    });
  });

  test('runs uncached without a request, with one warning', () => {
    expect(users.get(1)).not.toBe(users.get(1));
    expect(warnings).toHaveLength(1);
  });

  test('is cleared by HystrixRequestCache.clear', () =>
    inRequest(() => {
      const [one, two] = [users.get(1), users.get(2)];
      HystrixRequestCache.clear('get', 1);
      expect([users.get(1) === one, users.get(2) === two]).toEqual([false, true]);
      HystrixRequestCache.clear('get');
      expect(users.get(2)).not.toBe(two);
    }));
});

test('requestCache.enabled switches the cache off', () => {
  class Users {
    @CacheResult @HystrixCommand get() {}
  }
  const users = new Users();
  configure('get', { 'requestCache.enabled': false });
  inRequest(() => [users.get(), users.get()]);
  expect(calls).toEqual(['get[SUCCESS]', 'get[SUCCESS]']);
});

test('a commandKey that is set shares entries between instances', () => {
  class Users {
    @CacheResult @HystrixCommand({ commandKey: 'user' }) get(id) {
      return Symbol();
    }
  }
  inRequest(() => expect(new Users().get(1)).toBe(new Users().get(1)));
});

describe('@CacheRemove', () => {
  class Users {
    @CacheResult @HystrixCommand get(id) {
      return Symbol();
    }
    @CacheResult @HystrixCommand({ commandKey: 'search' }) find(id) {
      return Symbol();
    }
  }
  class Orders {
    @CacheResult get(id) {
      return Symbol();
    }
  }
  class Writer {
    @CacheRemove({ commandKey: 'get' }) one(id) {}
    @CacheRemove({ commandKey: ['get', 'search'] }) both(id) {}
    @CacheRemove({ commandKey: 'get', allEntries: true }) all(id) {}
    @CacheRemove({ commandKey: 'get' }) @CacheRemove({ commandKey: 'search', allEntries: true }) stacked(
      id,
    ) {}
    @CacheRemove(BY_ID) @HystrixCommand({ timeout: 50 }) async slow(id, ms) {
      await sleep(ms);
    }
  }
  const [users, otherUsers, orders, writer] = [new Users(), new Users(), new Orders(), new Writer()];

  /** For each read, whether `write` removed its entry. */
  const removed = (write, ...reads) =>
    inRequest(() => {
      const before = reads.map((read) => read());
      write();
      return reads.map((read, index) => read() !== before[index]);
    });

  test('clears every key that reads the same as text', () => {
    expect(
      removed(
        () => writer.one(1),
        () => users.get(1),
        () => users.get('1'),
        () => users.get(2),
      ),
    ).toEqual([true, true, false]);
  });

  test('clears every instance and every class that answers to the name', () => {
    expect(
      removed(
        () => writer.one(1),
        () => otherUsers.get(1),
        () => orders.get(1),
        () => users.find(1),
      ),
    ).toEqual([true, true, false]);
  });

  test('takes a list of commands', () => {
    expect(
      removed(
        () => writer.both(1),
        () => users.get(1),
        () => users.find(1),
        () => users.find(2),
      ),
    ).toEqual([true, true, false]);
  });

  test('with allEntries clears every key', () => {
    expect(
      removed(
        () => writer.all(1),
        () => users.get(1),
        () => users.get(2),
        () => users.find(1),
      ),
    ).toEqual([true, true, false]);
  });

  test('can be stacked', () => {
    expect(
      removed(
        () => writer.stacked(1),
        () => users.get(1),
        () => users.get(2),
        () => users.find(2),
      ),
    ).toEqual([true, false, true]);
  });

  test('does not warn of a command that is declared but not yet called', () => {
    class Books {
      @CacheResult @HystrixCommand getBook(id) {}
      @CacheRemove({ commandKey: 'getBook' }) setBook(id) {}
    }
    inRequest(() => new Books().setBook(1));
    expect(warnings).toEqual([]);
  });

  test('clears before the method, when it answers, and when its body ends', () =>
    inRequest(async () => {
      const reads = [users.get(1)];
      const write = writer.slow(1, 100).catch(() => {});
      reads.push(users.get(1));
      await advance(50);
      await write;
      reads.push(users.get(1));
      await advance(50);
      reads.push(users.get(1), users.get(1));
      expect(new Set(reads).size).toBe(4);
    }));

  test('removes the key that the arguments had at the call, even if the body changes them', () => {
    class Renamer {
      @CacheRemove({ commandKey: 'get', cacheKey: (user) => user.id })
      rename(user) {
        const during = users.get(user.id);
        user.id = 2;
        return during;
      }
    }
    inRequest(() => expect(new Renamer().rename({ id: 1 })).not.toBe(users.get(1)));
  });

  test('a read in progress during a write is not kept', () =>
    inRequest(async () => {
      class Store {
        value = 'old';
        @CacheResult @HystrixCommand async get(id) {
          const { value } = this;
          await sleep(20);
          return value;
        }
        @CacheRemove(BY_ID) set(id, value) {
          this.value = value;
        }
      }
      const store = new Store();
      const early = store.get(1);
      store.set(1, 'new');
      expect(await outcomeOf(async () => [await early, await store.get(1)])).toEqual({
        value: ['old', 'new'],
      });
    }));
});
