import { CacheKey, CacheRemove, CacheResult, HystrixCommand, HystrixDefinitionException } from 'hystrix-ts';
import { describe, expect, test } from 'vitest';
import keyCases from './cases/cache-keys.js';
import removalCases, { Store } from './cases/cache-removal.js';
import resultCases from './cases/cache-results.js';
import { inRequest, warnings } from './support/harness.js';
import { nextVersion, ran, replay } from './support/replay.js';

class Keys extends Store {
  @CacheResult @HystrixCommand subset(@CacheKey a, b, @CacheKey() c) {
    return nextVersion();
  }
  @CacheResult @HystrixCommand path(@CacheKey('profile.email') user) {
    return nextVersion();
  }
  @CacheResult @HystrixCommand unknown(@CacheKey('nope') user) {
    return nextVersion();
  }
  @CacheResult({ cacheKeyMethod: 'second' }) @HystrixCommand viaMethod(@CacheKey a, b) {
    return nextVersion();
  }
  @CacheResult alone(@CacheKey id) {
    return nextVersion();
  }
  @HystrixCommand keyOnly(@CacheKey id) {
    return nextVersion();
  }
  @CacheRemove({ commandKey: 'get' }) override byPath(@CacheKey('id') user) {
    return ran('body');
  }
  private second(a, b) {
    return b;
  }
}

describe('the recorded cases, with parameter decorators', () => {
  const scripts = { ...keyCases, ...resultCases, ...removalCases };
  test.each([
    'cache-key-subset',
    'cache-key-path',
    'cache-key-null-in-path',
    'cache-key-method-priority',
    'cache-annotations-alone',
    'cache-remove-key-building',
  ])('%s', (name) => replay(name, () => scripts[name](new Keys())));
});

test('a path that names no property runs uncached and warns once', () =>
  inRequest(() => {
    const keys = new Keys();
    expect(keys.unknown({ id: 1 })).not.toBe(keys.unknown({ id: 1 }));
    expect(warnings).toEqual([expect.stringContaining('nope')]);
  }));

test.each([
  [{ big: 1 }, /has no key\.$/],
  [{ big: 1, userId: 1 }, /Did you mean 'userId'\?$/],
])('the warning for a missing id in %j offers only a likely property', (user, ending) =>
  inRequest(() => {
    class Users {
      @CacheResult get(@CacheKey('id') user) {}
    }
    new Users().get(user);
    expect(warnings).toEqual([expect.stringMatching(ending)]);
  }),
);

test('a path follows getters', () =>
  inRequest(() => {
    class User {
      get profile() {
        return { email: 'a@example.com' };
      }
    }
    const keys = new Keys();
    expect(keys.path(new User())).toBe(keys.path(new User()));
    expect(warnings).toEqual([]);
  }));

test('key parts follow the order of the parameters, on static methods too', () =>
  inRequest(() => {
    class Prices {
      @CacheResult static get(shop, item) {
        return Symbol();
      }
      @CacheRemove({ commandKey: 'get' }) static set(@CacheKey shop, price, @CacheKey('id') item) {}
    }
    const [kept, removed] = [Prices.get('b', 'a'), Prices.get('a', 'b')];
    Prices.set('a', 5, { id: 'b' });
    expect(Prices.get('b', 'a')).toBe(kept);
    expect(Prices.get('a', 'b')).not.toBe(removed);
  }));

test("an override does not inherit its parent's @CacheKey", () =>
  inRequest(() => {
    class Exact extends Keys {
      @CacheResult override subset(a, b, c) {
        return `${a}${b}${c}`;
      }
    }
    const exact = new Exact();
    expect([exact.subset(1, 2, 3), exact.subset(1, 5, 3)]).toEqual(['123', '153']);
  }));

test.each([[5], ['profile..email']])('the path %j is refused when the class is defined', (path: any) => {
  expect(() => {
    class Users {
      @CacheResult get(@CacheKey(path) user) {}
    }
    return Users;
  }).toThrow(HystrixDefinitionException);
});
