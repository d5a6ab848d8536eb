import type { Case } from './case.js';

const unknown = { fault: 'unknownCachedKey', isWarning: true } as const;
const remover = (key: string) => `class R { @CacheRemove({ commandKey: ${key} }) put(id: string) {} }`;

export const CACHE_CASES: Case[] = [
  {
    ...unknown,
    title: 'a misspelt key in a list',
    says: "Did you mean 'S.get'?",
    code: `class S { @CacheResult get(id: string) {} } ${remover("['get', «'S.gte'|'S.get'»]")}`,
  },
  {
    ...unknown,
    title: 'a command that is not cached',
    says: 'Put @CacheResult on get',
    code: `class S { «|@CacheResult» @HystrixCommand get() {} @CacheRemove({ commandKey: ⌖'get' }) put() {} }`,
  },
  {
    ...unknown,
    title: 'the name of a method that has a key of its own',
    says: "clears 'get'",
    code: `class S { @CacheResult @HystrixCommand({ commandKey: 'user' }) get(id: string) {} } ${remover("«'get'|'user'»")}`,
  },
  {
    ...unknown,
    title: 'a defineCommand without cacheKey',
    says: "'load'",
    code: `function load(id: string) {} defineCommand(load, { «|cacheKey: (id) => id» }); ${remover("⌖'load'")}`,
  },
  {
    ...unknown,
    title: 'a defineCollapser without cacheKey',
    says: "'rows'",
    code: `defineCollapser((ids: string[]) => ids, { collapserKey: 'rows', «|cacheKey: (id) => id» }); ${remover("⌖'rows'")}`,
  },
  {
    ...unknown,
    title: 'a BaseCommand without getCacheKey',
    says: "'Get'",
    code: `class Get extends BaseCommand<void> { run() {} «|getCacheKey() { return ''; }» } ${remover("⌖'Get'")}`,
  },
  {
    ...unknown,
    title: 'a hystrix() without cacheKeys',
    says: "'Api.get'",
    code: `class Api { get(id: string) {} } hystrix(new Api(), { «|cacheKeys: { get: (id) => id }» }); ${remover("⌖'Api.get'")}`,
  },
  {
    title: 'an object against an id',
    fault: 'keyNeverMatches',
    says: "Its key is an object, but that command's is a string",
    code: `class S { @CacheResult get(id: string) {}
      @CacheRemove({ commandKey: ⌖'get', «|cacheKey: (user) => user.id» }) put(user: User) {} }`,
  },
  {
    title: 'more parts than the cached key has',
    fault: 'keyNeverMatches',
    isLegacyOnly: true,
    says: '(a number, a string)',
    code: `class S { @CacheResult get(id: string) {}
      @CacheRemove({ commandKey: ⌖'get' }) put(«|@CacheKey» id: number, name: string) {} }`,
  },
  {
    title: 'a further part of any type',
    fault: 'keyNeverMatches',
    isWarning: true,
    says: '(a string, some value)',
    code: `class S { @CacheResult get(id: string) {} @CacheRemove({ commandKey: ⌖'get' }) put(id: string, data«|?»: any) {} }`,
  },
  {
    title: 'a type parameter that is an object',
    fault: 'keyNeverMatches',
    says: 'Its key is an object',
    code: `class S<T extends «User|string»> { @CacheResult get(id: string) {} @CacheRemove({ commandKey: ⌖'get' }) put(row: T) {} }`,
  },
  {
    title: 'no key at all',
    fault: 'keyNeverMatches',
    says: 'allEntries',
    code: `class S { @CacheResult get(id: string) {} @CacheRemove({ commandKey: ⌖'get', «|allEntries: true» }) clear() {} }`,
  },
  {
    title: 'a list from a key method',
    fault: 'keyNeverMatches',
    says: '(a string, a number)',
    code: `class S { @CacheResult({ cacheKeyMethod: 'key' }) get(id: string, page: number) {}
      key(id: string, page: number) { return [id, page]; }
      @CacheRemove({ commandKey: ⌖'get' }) put(id: string«|, page: number») {} }`,
  },
  {
    title: 'a step that the type lacks',
    fault: 'missingKeyPath',
    isLegacyOnly: true,
    says: "Did you mean 'email'?",
    code: `class S { @CacheResult get(@CacheKey(«'profile.emial'|'profile.email'») user: User | null) {} }`,
  },
  {
    title: 'a path into a string',
    fault: 'missingKeyPath',
    isLegacyOnly: true,
    says: 'which string lacks',
    code: `class S { @CacheResult get(this: S, page: User, @CacheKey(«'id'|'length'») id: string) {} }`,
  },
  {
    title: 'a method that neither caches nor removes',
    fault: 'unusedCacheKey',
    isWarning: true,
    isLegacyOnly: true,
    says: 'neither',
    code: `class S { «@HystrixCommand|@CacheResult» get(⌖@CacheKey id: string) {} }`,
  },
  {
    title: 'a key function in its place',
    fault: 'unusedCacheKey',
    isWarning: true,
    isLegacyOnly: true,
    says: 'cacheKey takes its place',
    code: `class S { @CacheResult(«{ cacheKey: (id) => id }|») get(⌖@CacheKey() id: string) {} }`,
  },
];
