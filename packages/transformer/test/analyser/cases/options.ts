import type { Case } from './case.js';

const command = (options: string) => `class S { @HystrixCommand({ ${options} }) get() {} }`;
const bad = { fault: 'badValue', says: 'timeout must be a whole number from 1' } as const;
const applying = (title: string, preamble: string, decorator: string): Case => ({
  ...bad,
  title,
  others: {
    'barrel.ts': "export * from 'hystrix-ts'; export { HystrixCommand as default } from 'hystrix-ts';",
  },
  code: `${preamble}; class S { @${decorator}({ timeout: «0|1» }) get() {} }`,
});

export const OPTION_CASES: Case[] = [
  applying('an alias', "import { HystrixCommand as Cmd } from 'hystrix-ts'", 'Cmd'),
  applying('a namespace', "import * as all from './barrel'", 'all.HystrixCommand'),
  applying('a name in brackets', "import * as all from './barrel'; const Cmd = all['HystrixCommand']", 'Cmd'),
  applying('a re-export', "import Cmd from './barrel'", 'Cmd'),
  applying('a constant', 'const Cmd = HystrixCommand', 'Cmd'),
  applying('destructuring', "import * as all from 'hystrix-ts'; const { HystrixCommand: Cmd } = all", 'Cmd'),
  {
    ...bad,
    title: 'a decorator made ahead',
    code: `const Guarded = () => HystrixCommand({ timeout: «0|1» }); class S { @Guarded() a() {} @Guarded() b() {} }`,
  },
  { ...bad, title: 'an enum', code: `enum Ms { None, Some } ${command('timeout: «Ms.None|Ms.Some»')}` },
  {
    ...bad,
    title: 'arithmetic on a constant from a declaration file',
    others: { 'ms.d.ts': 'export declare const SECOND = 1000;' },
    code: `import { SECOND } from './ms'; ${command('timeout: «SECOND / 3|SECOND * 3»')}`,
  },
  {
    ...bad,
    title: 'a spread, unless overridden',
    code: `const base = { slow: { timeout: ⌖-1 } } as const; ${command('...base.slow, «|timeout: 5»')}`,
  },
  {
    ...bad,
    title: 'an item of a list',
    code: `const steps = [1, 2 ** 40]; ${command('timeout: «steps[1]|steps[0]»')}`,
  },
  { ...bad, title: 'defineCommand', code: `defineCommand(() => 1, { timeout: «'soon'|'5'» });` },
  {
    ...bad,
    title: 'BaseCommand',
    code: `class Get extends BaseCommand<void> { constructor() { super({ timeout: «1.5|15» }); } run() {} }`,
  },
  {
    title: "a property's range",
    fault: 'badValue',
    says: 'from 0 to 100, but is 101',
    code: command("commandProperties: { 'circuitBreaker.errorThresholdPercentage': «101|100» }"),
  },
  {
    title: "a value in Javanica's list",
    fault: 'badValue',
    says: 'THREAD or SEMAPHORE',
    code: command(
      "commandProperties: [HystrixProperty({ name: 'execution.isolation.strategy', value: «'POOL'|'THREAD'» })]",
    ),
  },
  {
    title: 'retry',
    fault: 'badValue',
    says: 'attempts must be',
    code: command('retry: ⌖{ attempts: «0|2», when: () => true }'),
  },
  {
    title: 'a path with an empty step',
    fault: 'badValue',
    isLegacyOnly: true,
    says: 'joined by dots',
    code: `class S { @CacheResult get(@CacheKey(«'id.'|'id'») user: User) {} }`,
  },
  {
    title: 'a misspelt option',
    fault: 'unknownOption',
    says: "Did you mean 'timeout'?",
    code: `const shared = { groupKey: 'g', «timout|timeout»: Date.now() }; ${command('...shared')}`,
  },
  {
    title: 'a misspelt property',
    fault: 'unknownProperty',
    says: "Did you mean 'circuitBreaker.forceOpen'?",
    code: command(
      "commandProperties: { «'circuitBreaker.forceOpn'|'circuit-breaker.force-open'»: Date.now() > 0 }",
    ),
  },
  {
    title: "a pool's property among the command's",
    fault: 'unknownProperty',
    says: 'It belongs in threadPoolProperties.',
    code: `@DefaultProperties({ «commandProperties|threadPoolProperties»: [{ name: ⌖'coreSize', value: 1 }] }) class S {}`,
  },
  {
    title: 'a removal of nothing',
    fault: 'missingOption',
    says: 'commandKey',
    code: `class S { @CacheResult get() {} ⌖@CacheRemove({ «|commandKey: 'get'» }) put() {} }`,
  },
  {
    title: 'two ways to make a key',
    fault: 'conflict',
    says: 'cacheKey and cacheKeyMethod exclude each other',
    code: `class S { @CacheResult({ cacheKey: () => 1, «cacheKeyMethod: 'key'|» }) get() {} key() {} }`,
  },
  ...['@HystrixCommand', '@CacheResult', "@HystrixCollapser({ batchMethod: 'many' })"].map(
    (decorator): Case => ({
      title: `${decorator} twice`,
      fault: 'conflict',
      says: 'appears twice. Merge the two.',
      code: `class S { ${decorator} «${decorator}|» async one(id: string) { return id; }
      @HystrixCommand async many(ids: string[]) { return ids; } }`,
    }),
  ),
  {
    title: '@CacheKey twice on one parameter',
    fault: 'conflict',
    isLegacyOnly: true,
    says: 'use the cacheKey option',
    code: `class S { @CacheResult get(@CacheKey('id') «@CacheKey('profile')|» user: User, @CacheKey page: number) {} }`,
  },
  {
    title: 'a command on a field',
    fault: 'misplacedDecorator',
    says: 'defineCommand',
    code: `class S { ⌖@HystrixCommand get«= () =>|()» {} }`,
  },
  {
    title: 'one key with two timeouts',
    fault: 'keyDisagreement',
    isWarning: true,
    says: "key 'k' to 2, but A.get (main.ts:1) sets it to 1",
    code: `@DefaultProperties({ timeout: 1 }) class A { @HystrixCommand({ commandKey: 'k' }) get() {} }
      defineCommand(() => 1, { commandKey: 'k', commandProperties: { timeout: «2|'1'» } });`,
  },
  {
    title: 'one collapser key with two limits',
    fault: 'keyDisagreement',
    isWarning: true,
    says: "the collapser key 'k'",
    code: `defineCollapser((ids: string[]) => ids, { collapserKey: 'k', collapserProperties: { maxRequestsInBatch: 1 } });
      @HystrixService class S { many(ids: string[]) { return ids; }
      @HystrixCollapser({ batchMethod: 'many', collapserKey: 'k', collapserProperties: { maxRequestsInBatch: «2|1» } }) async one(id: string) {} }`,
  },
  {
    title: "a class's pool with two sizes",
    fault: 'poolDisagreement',
    isWarning: true,
    says: "coreSize of the pool 'S' to 2",
    code: `@DefaultProperties({ threadPoolProperties: { coreSize: 1 } }) class S { @HystrixCommand a() {}
      @HystrixCommand({ threadPoolProperties: { coreSize: ⌖2 }, «|threadPoolKey: 'own'» }) b() {} }`,
  },
  {
    title: 'a pool that hystrix() shares',
    fault: 'poolDisagreement',
    isWarning: true,
    says: "the pool 'db'",
    code: `${command("groupKey: 'db', threadPoolProperties: { coreSize: 1 }")}
      hystrix({ a() {}, b() {} }, { threadPoolKey: 'db', threadPoolProperties: { coreSize: «2|1» } });`,
  },
];
