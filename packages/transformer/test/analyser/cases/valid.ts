import { IMPORTS, type Project } from '../support/program.js';

const main = (code: string, others: Project = {}): Project => ({ 'main.ts': IMPORTS + code, ...others });

/** Valid code that comes close to a finding. */
export const VALID: Record<string, Project> = {
  'a chain that passes the error on': main(`class S {
    @HystrixCommand({ fallbackMethod: 'b' }) async a(id: string) { return id; }
    @HystrixCommand({ fallbackMethod: 'c' }) async b(id: string, error: unknown) { return id; }
    c(id: string, error: Error) { return id; } }`),
  'a default fallback that is a command': main(`@DefaultProperties({ defaultFallback: 'f' })
    class S { @HystrixCommand a() {} @HystrixCommand f() {} }`),
  'an override that ends a chain': main(`class A { @HystrixCommand({ fallbackMethod: 'c' }) b() {} c() {} }
    class B extends A { b() {} @HystrixCommand({ fallbackMethod: 'b' }) c() {} }`),
  'two removals on one method': main(`class S { @CacheResult a() {} @CacheResult b() {}
    @CacheRemove({ commandKey: 'a' }) @CacheRemove({ commandKey: 'b' }) put() {} }`),
  'values that are not static':
    main(`let late = 0; late = 5; const options = { timeout: 0 }; options.timeout = 5;
    const more = JSON.parse('{}') as object; const key = String(1);
    class S { @HystrixCommand({ timeout: late }) a() {} @HystrixCommand(options) b() {}
      @HystrixCommand({ timeout: 0, ...more }) c() {} @HystrixCommand({ commandProperties: { [key]: 1 } }) d() {}
      @CacheResult @HystrixCommand({ commandKey: key }) e() {} @CacheRemove({ commandKey: 'any' }) f() {} }`),
  'a compiled parent that may cache and batch': main(
    `import { Base } from './base';
    class S extends Base { @CacheRemove({ commandKey: 'get' }) put(user: User) {}
      @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) { return id; } }`,
    {
      'base.d.ts':
        'export declare class Base { get(id: string): User; many(ids: string[]): string[]; } type User = object;',
    },
  ),
  "a decorator of the user's own that applies ours": main(`
    const Cached = (): any => (...site: any[]) => { (CacheResult as any)(...site); return (HystrixCommand as any)(...site); };
    class S { @Cached() many(ids: string[]) { return ids; } @CacheRemove({ commandKey: 'many' }) put() {}
      @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) { return id; } }`),
  'keys that read alike': main(`class Id { toString() { return ''; } }
    class S { @CacheResult get(id: string, page?: number) {} @CacheResult at(day: Date) {}
      @CacheRemove({ commandKey: 'get' }) a(id: number) {} @CacheRemove({ commandKey: 'get' }) b(id: Id) {}
      @CacheRemove({ commandKey: 'get' }) c(parts: string[]) {} @CacheRemove({ commandKey: 'get' }) d<T>(id: T) {}
      @CacheRemove({ commandKey: 'get' }) e(...all: string[]) {} @CacheRemove({ commandKey: 'at' }) f(day: string) {}
      @CacheRemove({ commandKey: 'get' }) g(id: string & { brand: 1 }) {} }`),
  "a subclass's name for an inherited cache": main(`class A { @CacheResult get() {} } class B extends A {}
    class R { @CacheRemove({ commandKey: ['A.get', 'B.get'] }) put() {} }`),
  'same-named methods, and a pool that is not used': main(`
    class A { @HystrixCommand({ timeout: 1, threadPoolKey: 'p', threadPoolProperties: { coreSize: 1 } }) get() {} }
    class B { @HystrixCommand({ timeout: 2, threadPoolKey: 'p', threadPoolProperties: { coreSize: 2 },
      commandProperties: { 'execution.isolation.strategy': 'SEMAPHORE' } }) get() {} }`),
  'a stand-in that spares the default fallback': main(`class F { count() { return 0; } }
    @HystrixService({ fallback: F, defaultFallback: 'none' })
    class S { count() { return 1; } async name() { return ''; } async none() { return ''; } onModuleInit() { return 1; } }`),
  'constants in a ring': main(`// @ts-ignore
    const a: any = b, b: any = a; class S { @a @HystrixCommand(b) get() {} }`),
};

export const VALID_LEGACY: Record<string, Project> = {
  "another library's decorators of the same names": {
    'main.ts': `import { CacheKey, HystrixCommand } from './other';
      class S { @HystrixCommand({ timeout: 0 }) get(@CacheKey('nothing') id: string) {} }`,
    'other.d.ts': `interface CacheKeyDecorator { (path: string): ParameterDecorator }
      export declare const CacheKey: CacheKeyDecorator; export declare function HystrixCommand(options: object): MethodDecorator;`,
  },
  'paths that the types leave open': main(`class S<T> { @CacheResult get(
    @CacheKey('id') a: any, @CacheKey('id') b: T, @CacheKey('x.y') c: Record<string, { y: 1 }>, @CacheKey('id') d: User | string,
    @CacheKey('0.id') e: User[], @CacheKey('id') f: object, @CacheKey('id') g: Partial<T>, @CacheKey('id') ...rest: User[]) {} }`),
};
