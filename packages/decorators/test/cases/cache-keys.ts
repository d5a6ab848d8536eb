import { CacheResult, HystrixCommand } from 'hystrix-ts';
import { expect } from 'vitest';
import { Boom, fail, inRequest } from '../support/harness.js';
import { DEFINITION_ERROR, nextVersion, note, see } from '../support/replay.js';

// Standard decorators cannot sit on a parameter, so `cacheKey` stands in; cache-key.legacy.test.ts uses @CacheKey.
class Keys {
  keyCalls = 0;
  @CacheResult @HystrixCommand zero() {
    return nextVersion();
  }
  @CacheResult({ cacheKeyMethod: 'all' }) @HystrixCommand zeroKeyed() {
    return nextVersion();
  }
  @CacheResult @HystrixCommand one(a) {
    return nextVersion();
  }
  @CacheResult @HystrixCommand two(a, b) {
    return nextVersion();
  }
  @CacheResult({ cacheKey: (a, b, c) => [a, c] }) @HystrixCommand subset(a, b, c) {
    return nextVersion();
  }
  @CacheResult({ cacheKey: (user) => user?.profile?.email }) @HystrixCommand path(user) {
    return nextVersion();
  }
  @CacheResult({ cacheKey: (user) => user.nope }) @HystrixCommand unknown(user) {
    return nextVersion();
  }
  @CacheResult({ cacheKeyMethod: 'second' }) @HystrixCommand viaMethod(a, b) {
    return nextVersion();
  }
  private all() {
    return 'all';
  }
  private second(a, b) {
    this.keyCalls++;
    return b;
  }
}

const miss = (key: string, value: string) => `returned '${value}'; ran: body; events: ${key}[SUCCESS]`;
const hit = (key: string, value: string) =>
  `returned '${value}'; ran: nothing; events: ${key}[SUCCESS, RESPONSE_FROM_CACHE]`;
const withEmail = (email) => ({ profile: { email } });

export default {
  async 'cache-all-arguments'() {
    const keys = new Keys();
    for (const second of ['b', 'b', 'c']) await see(() => keys.two('a', second));
    await inRequest(() => see(() => keys.two('a', 'b')));
  },

  async 'cache-key-subset'(keys: any = new Keys()) {
    for (const args of ['axc', 'ayc', 'axd']) await see(() => keys.subset(...args));
  },

  // Differs: a key that is undefined runs uncached.
  async 'cache-key-path'(keys: any = new Keys()) {
    for (const email of ['e1', 'e1', 'e2']) await see(() => keys.path(withEmail(email)));
    await see(() => keys.unknown(withEmail('e1')), miss('unknown', 'v3'));
  },

  // Differs: a key that is null runs uncached.
  async 'cache-key-null-in-path'(keys: any = new Keys()) {
    await see(() => keys.path(withEmail(null)));
    await see(() => keys.path({ profile: null }), miss('path', 'v2'));
    await see(() => keys.path(null), miss('path', 'v3'));
    await see(() => keys.path(withEmail('')), miss('path', 'v4'));
  },

  // Differs, as do the next two: keys are exact.
  async 'cache-null-argument'() {
    const keys = new Keys();
    await see(() => keys.one(null));
    await see(() => keys.one(null));
    await see(() => keys.one('null'), miss('one', 'v2'));
  },

  async 'cache-key-collisions'() {
    const keys = new Keys();
    await see(() => keys.two('a', 'bc'));
    await see(() => keys.two('ab', 'c'), miss('two', 'v2'));
    await see(() => keys.one(1), miss('one', 'v3'));
    await see(() => keys.one('1'), miss('one', 'v4'));
  },

  async 'cache-object-arguments'() {
    class Query {
      text = 'a';
    }
    const [keys, query] = [new Keys(), new Query()];
    note(`same object twice: ${keys.one(query)}, ${keys.one(query)}`);
    query.text = 'b';
    note(keys.one(query), 'v2');
    note(`${keys.one(new Query())}, ${keys.one(new Query())}`, 'v3, v4');
    await see(() => keys.one([1, 2]), miss('one', 'v5'));
    await see(() => keys.one([1, 2]), hit('one', 'v5'));
  },

  // Differs: a method without parameters is cached too.
  async 'cache-no-arguments'() {
    const keys = new Keys();
    await see(() => keys.zero());
    await see(() => keys.zero(), hit('zero', 'v1'));
    await see(() => keys.zeroKeyed(), miss('zeroKeyed', 'v2'));
    await see(() => keys.zeroKeyed(), hit('zeroKeyed', 'v2'));
  },

  async 'cache-key-method-priority'(keys: any = new Keys()) {
    for (const args of ['ak', 'zk', 'aj']) await see(() => keys.viaMethod(...args));
  },

  async 'cache-key-method-null-or-empty'() {
    const keys = new Keys();
    for (const [a, key] of [
      ['a', null],
      ['a', null],
      ['a', ''],
      ['b', ''],
    ])
      await see(() => keys.viaMethod(a, key));
  },

  // Differs: a key may be any value, and a key method's error is not wrapped.
  async 'cache-key-method-errors'() {
    class Ca {
      @CacheResult({ cacheKeyMethod: 'absent' as string }) @HystrixCommand missing() {
        return nextVersion();
      }
      @CacheResult({ cacheKeyMethod: 'num' }) @HystrixCommand numbered() {
        return nextVersion();
      }
      @CacheResult({ cacheKeyMethod: 'boom' })
      @HystrixCommand({ fallbackMethod: 'num' })
      throwing(): unknown {
        return nextVersion();
      }
      num() {
        return 1;
      }
      boom() {
        fail(new Boom('key'));
      }
    }
    const { error } = await see(() => new Ca().missing(), DEFINITION_ERROR);
    expect(error.message).toMatch(/Ca\.missing.*absent/s);
    await see(() => new Ca().numbered(), miss('numbered', 'v1'));
    await see(() => new Ca().throwing(), "threw Boom('key'); ran: nothing; events: none");
  },

  // Differs: once for each call is enough.
  async 'cache-key-method-call-count'() {
    const keys = new Keys();
    for (const label of ['miss', 'hit']) {
      keys.keyCalls = 0;
      keys.viaMethod('a', 'k');
      note(`${label}: ${keys.keyCalls}`, `${label}: 1`);
    }
  },
};
