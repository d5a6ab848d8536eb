import { beforeAll, expect, it } from 'vitest';
import { compile, IMPORTS } from './support/program.js';

const PROJECTS = {
  kinds: `@DefaultProperties({ groupKey: 'users', timeout: 300, defaultFallback: 'none' })
    abstract class Base { @HystrixCommand a() {} none() {} }
    class S extends Base {
      @HystrixCommand({ commandKey: \`k\${1}\`, threadPoolKey: 'p', timeout: Date.now(), fallbackMethod: 'a' }) b() {}
      @HystrixCommand({ commandProperties: { 'execution.timeout.enabled': false } }) c() {} }
    const load = defineCommand(function fetchUser() {}, { fallback: () => {} });
    class Get extends BaseCommand<void> { run() {} getFallback() {} }
    class Api { get() {} put() {} } class Offline { get() {} } hystrix(new Api(), { fallback: Offline });`,
  service: `import { EventEmitter } from 'node:events';
    class Base extends EventEmitter { inherited() {} }
    @HystrixService class S extends Base {
      own(id: string): void; own(id: number): void; own(id: unknown) {}
      @HystrixCommand({ fallbackMethod: 'helper' }) named() {} helper() {}
      @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) {} private many(ids: string[]) { throw 0; }
      field = () => {}; get size() { return 1; } static make() {} toJSON() {} onModuleInit() {} #secret() {} }
    class Sub extends S { added() {} }
    class Unrelated extends Base {}`,
};

let compiled: ReturnType<typeof compile>;

beforeAll(() => {
  const projects = Object.entries(PROJECTS).map(([name, code]) => [name, { 'main.ts': IMPORTS + code }]);
  compiled = compile(Object.fromEntries(projects));
}, 60_000);

it('lists every kind of command with its keys, fallback and timeout', () => {
  const rows = compiled.analyse('kinds').commands.map(({ file: _, ...command }) => Object.values(command));

  expect(rows).toEqual([
    [2, 'S', 'a', 'a', 'users', 'users', 'none', 300],
    [4, 'S', 'b', 'k1', 'users', 'p', 'a', { dynamic: true }],
    [5, 'S', 'c', 'c', 'users', 'users', 'none', null],
    [6, null, null, 'fetchUser', 'fetchUser', 'fetchUser', 'fallback', 1000],
    [7, 'Get', 'run', 'Get', 'Get', 'Get', 'getFallback', 1000],
    [8, 'Api', 'get', 'get', 'Api', 'Api', 'Offline.get', 1000],
    [8, 'Api', 'put', 'put', 'Api', 'Api', null, 1000],
  ]);
});

it("models a service's methods, and each class that inherits a decorator", () => {
  const [service, sub, ...others] = compiled.analyse('service').classes.values();

  expect(service).toMatchObject({ name: 'S', decorators: ['HystrixService'] });
  expect(service.methods.map(({ name, isCommand, inherited }) => [name, isCommand, inherited])).toEqual([
    ['named', true, false],
    ['one', false, false],
    ['own', true, false],
    ['many', true, false],
    ['inherited', true, true],
  ]);
  expect(service.methods.every(({ declaration }) => declaration.body)).toBe(true);
  expect(sub).toMatchObject({ name: 'Sub', decorators: [], methods: [] });
  expect(others).toEqual([]);
});
