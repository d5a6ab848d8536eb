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
  'objects that are written into under another name':
    main(`class Config { static readonly a = { timeout: 0 }; }
    const b = { timeout: 0 }, alias = b, c = { timeout: 0 }; Config.a.timeout = 5; alias.timeout = 5; c.timeout++;
    class S { @HystrixCommand(Config.a) a() {} @HystrixCommand(b) b() {} @HystrixCommand(c) c() {} }`),
  'results whose literals the compiler widened': main(`enum Level { Low, High }
    type Health = { isUp: true } | { isUp: false; why: 'slow' | 'down'; level: Level.High; span: [number, string]; by: Map<string, 1> };
    class Off { get() { return { isUp: false, why: 'down', level: Level.High, span: [1, 's'], by: new Map([['a', 1]]) }; } }
    class Api { async get(): Promise<Health> { throw 0; } } hystrix(new Api(), { fallback: Off });
    class S extends Off { @HystrixCommand({ fallbackMethod: 'get' }) async health(): Promise<Health> { throw 0; } }`),
  'fallbacks that return nothing, and may': main(`declare function fail(): never;
    class S { @HystrixCommand({ fallbackMethod: 'f' }) async a() { return 1; } f() { this.raise(); } raise() { throw 0; }
      @HystrixCommand({ fallbackMethod: 'g' }) async b() { return 1; } g() { fail(); }
      @HystrixCommand({ fallbackMethod: 'h' }) async c() { return 1; } h(): Promise<void> { return Promise.reject(0); }
      @HystrixCommand({ fallbackMethod: 'i' }) async d(): Promise<User | undefined> { throw 0; } i() {} }`),
  'type parameters in templates and constraints': main(`class S<Sized extends { length: number }> {
    @HystrixCommand({ fallbackMethod: 'f' }) async a<T extends string>(id: T): Promise<\`id-\${T}\`> { throw 0; }
    f<U extends string>(id: U): \`id-\${U}\` { throw 0; }
    @HystrixCommand({ fallbackMethod: 'f' }) async b(id: string): Promise<string> { throw 0; }
    @HystrixCommand({ fallbackMethod: 'g' }) c(id: Sized) {} g(id: string) {} }`),
  'a stub whose types say nothing': main(`class S { @HystrixCommand many(ids: string[]) { return ids; }
    @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) { return null; }
    @HystrixCollapser({ batchMethod: 'later' }) async other(id: string) { return id; }
    @HystrixCommand later(ids: string[]) { return ids.map(async (id) => id); }
    @HystrixCommand({ fallbackMethod: 'many' }) failing(ids: string[]): Observable<never> { throw 0; } }`),
  'a batch method known through an interface':
    main(`declare function crud(): new () => { many(ids: string[]): string[] };
    class S extends crud() { @HystrixCollapser({ batchMethod: 'many' }) async one(id: string) { return id; } }`),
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
