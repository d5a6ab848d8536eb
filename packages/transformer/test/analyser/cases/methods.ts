import type { Case } from './case.js';

const collapser = (batch: string, name = "⌖'many'") => `class S {
  @HystrixCollapser({ batchMethod: ${name} }) async one(id: string): Promise<User> { throw 0; }
  ${batch} { throw 0; }
}`;

export const METHOD_CASES: Case[] = [
  {
    title: 'a misspelt fallback',
    fault: 'missingMethod',
    says: "S.get: fallbackMethod names 'geust', but there is no such method. Did you mean 'guest'?",
    code: `class S { @HystrixCommand({ fallbackMethod: «'geust'|'guest'» }) get() {} private guest() {} }`,
  },
  {
    title: 'an instance fallback on a static command',
    fault: 'missingMethod',
    says: 'Make both methods static',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'guest' }) static get() {} «|static» guest() {} }`,
  },
  {
    title: 'a field that holds no function',
    fault: 'missingMethod',
    says: 'not a function',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'guest' }) get() {} guest = «1|() => 1»; }`,
  },
  {
    title: "a class's default fallback, told once",
    fault: 'missingMethod',
    says: "defaultFallback names 'none'",
    code: `@DefaultProperties({ defaultFallback: «'none'|'nothing'» })
      class S { @HystrixCommand a() {} @HystrixCommand b() {} nothing() {} } class T extends S {}`,
  },
  {
    title: 'a subclass that does not supply the fallback',
    fault: 'missingMethod',
    says: 'B.get',
    code: `// @ts-ignore
      class S { @HystrixCommand({ fallbackMethod: ⌖'guest' }) get() {} }
      class A extends S { guest() {} } class B extends S { «|guest() {}» }`,
  },
  {
    title: 'an abstract class with no subclass in sight',
    fault: 'missingMethod',
    isWarning: true,
    says: 'declare it abstract',
    code: `abstract class S { @HystrixCommand({ fallbackMethod: ⌖'guest' }) get() {} «|abstract guest(): void;» }`,
  },
  {
    title: 'a mixin applied to a class without the fallback',
    fault: 'missingMethod',
    says: 'S.get',
    code: `function guarded<B extends new (...args: any[]) => object>(base: B) {
        // @ts-ignore
        class Mixed extends base { @HystrixCommand({ fallbackMethod: ⌖'guest' }) get() {} }
        return Mixed;
      }
      class Base { «other|guest»() {} } class S extends guarded(Base) {}`,
  },
  {
    title: 'a name from a shared constant',
    fault: 'missingMethod',
    says: "'geust'",
    code: `const shared = { fallbackMethod: «'geust'|'guest'» } as const;
      class S { ⌖@HystrixCommand({ ...shared, timeout: 5 }) get() {} guest() {} }`,
  },
  {
    title: 'a missing key method',
    fault: 'missingMethod',
    says: 'cacheKeyMethod',
    code: `class S { @CacheResult({ cacheKeyMethod: «'kye'|'key'» }) get() {} key() { return 1; } }`,
  },
  {
    title: 'a missing batch method',
    fault: 'missingMethod',
    says: 'batchMethod',
    code: collapser('@HystrixCommand many(ids: string[]): User[]', "«'mayn'|'many'»"),
  },
  {
    title: 'cacheKeys for no method',
    fault: 'missingMethod',
    says: "Did you mean 'get'?",
    code: `hystrix({ get(id: string) {} }, { cacheKeys: { «gte|get»: () => 1 } });`,
  },
  {
    title: 'a parameter of another type',
    fault: 'parameterMisfit',
    says: 'takes id: number, but is given string',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(id: string) {} f(id: «number|string») {} }`,
  },
  {
    title: "the error in an optional parameter's place",
    fault: 'parameterMisfit',
    says: 'error: Error',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(size = 1) {} f(«|size: number, »error: Error) {} }`,
  },
  {
    title: 'a parameter after the error',
    fault: 'parameterMisfit',
    says: 'needs more',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) get() {} f(error: Error, more«|?»: string) {} }`,
  },
  {
    title: 'a default fallback that wants arguments',
    fault: 'parameterMisfit',
    says: 'only the error',
    code: `@DefaultProperties({ defaultFallback: ⌖'f' }) class S { @HystrixCommand get(id: string) {} f(id: «string|unknown») {} }`,
  },
  {
    title: 'a fallback that fits no overload',
    fault: 'parameterMisfit',
    says: 'id: boolean',
    code: `class S { get(id: string): void; get(id: number): void;
      @HystrixCommand({ fallbackMethod: ⌖'f' }) get(id: string | number) {} f(id: «boolean|string | number») {} }`,
  },
  {
    title: "a generic parent's fallback, as a subclass fills it in",
    fault: 'parameterMisfit',
    says: 'id: number',
    others: { 'base.d.ts': 'export declare class Base<Key> { protected f(id: Key): void; }' },
    code: `import { Base } from './base';
      class S extends Base<«number|string»> { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(id: string) {} }`,
  },
  {
    title: 'a key method that wants the error',
    fault: 'parameterMisfit',
    says: 'needs error',
    code: `class S { @CacheResult({ cacheKeyMethod: ⌖'key' }) get(id: string) {} key(id: string«, error: Error|») { return id; } }`,
  },
  {
    title: 'a key function for other parameters',
    fault: 'parameterMisfit',
    says: 'cacheKey takes user: User',
    code: `class S { @CacheResult({ cacheKey: ⌖(user: User) => user.id }) get(user: «string|User») {} }`,
  },
  {
    title: 'a batch method of one key',
    fault: 'parameterMisfit',
    says: 'an array of string',
    code: collapser('@HystrixCommand many(ids: «string|readonly string[]»): User[]'),
  },
  {
    title: 'a batch method of other rows',
    fault: 'resultMisfit',
    says: 'each caller expects User',
    code: collapser('@HystrixCommand many(ids: string[]): Promise<Map<string, «number|User | Error»>>'),
  },
  {
    title: 'a Map by other keys',
    fault: 'resultMisfit',
    says: 'each key is string',
    code: collapser('@HystrixCommand many(ids: string[]): Map<«number|string», User>'),
  },
  {
    title: 'an Observable of other rows',
    fault: 'resultMisfit',
    says: 'each caller expects User',
    code: collapser('@HystrixCommand many(ids: string[]): Observable<«number|User»[]>'),
  },
  {
    title: 'a batch method that takes its keys one by one',
    fault: 'parameterMisfit',
    says: 'takes each argument as string',
    code: collapser('@HystrixCommand many(«...|»ids: string[]): User[]'),
  },
  {
    title: 'another result',
    fault: 'resultMisfit',
    says: 'returns number, but the command returns Promise<string>',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) async get() { return ''; } f() { return «1|''»; } }`,
  },
  {
    title: "another stream's items",
    fault: 'resultMisfit',
    says: 'Observable<string>',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(): Observable<string> { throw 0; } async *f() { yield «1|''»; } }`,
  },
  {
    title: 'a fallback that forgets its return',
    fault: 'resultMisfit',
    says: 'returns Promise<void>',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) async get() { return ''; } async f() { «|return» String(1); } }`,
  },
  {
    title: 'a result that is declared wider',
    fault: 'resultMisfit',
    says: 'returns string',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(): 'up' { throw 0; } f()«: string|» { return 'up'; } }`,
  },
  {
    title: 'a result outside the constraint',
    fault: 'resultMisfit',
    says: 'returns number',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) async get<T extends User>(): Promise<T> { throw 0; } f() { return «1|{ id: '' }»; } }`,
  },
  {
    title: 'an asynchronous fallback behind overloads',
    fault: 'asynchronousFallback',
    says: 'the command is synchronous',
    code: `class S { get(id: string): User; get(id: number): string;
      @HystrixCommand({ fallbackMethod: ⌖'f' }) get(id: any): any {} «async|» f() { return ''; } }`,
  },
  {
    title: 'an asynchronous fallback',
    fault: 'asynchronousFallback',
    says: 'Make the command async',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) «|async» get() { return ''; } async f() { return ''; } }`,
  },
  {
    title: "a class's asynchronous default",
    fault: 'asynchronousFallback',
    says: 'a fallbackMethod of its own',
    code: `@DefaultProperties({ defaultFallback: 'f' })
      class S { @HystrixCommand async a() {} @HystrixCommand «|async» ⌖b() {} async f() {} }`,
  },
  {
    title: 'an asynchronous fallback for a type parameter',
    fault: 'asynchronousFallback',
    isWarning: true,
    says: 'unless T is one',
    code: `class S<T> { @HystrixCommand({ fallbackMethod: ⌖'f' }) get(row: T) { return row; } «async|» f(row: T) { return row; } }`,
  },
  {
    title: 'a result that no type argument makes fit',
    fault: 'resultMisfit',
    says: 'returns string',
    code: `class S { @HystrixCommand({ fallbackMethod: ⌖'f' }) async get<T>(row: T) { return [row]; } f<U>(row: U) { return «''|[row]»; } }`,
  },
  {
    title: 'a cycle',
    fault: 'fallbackCycle',
    says: 'b → c → b',
    code: `class S { @HystrixCommand({ fallbackMethod: 'b' }) a() {} @HystrixCommand({ fallbackMethod: ⌖'c' }) b() {}
      @HystrixCommand(«{ fallbackMethod: 'b' }|») c() {} }`,
  },
  {
    title: "a cycle through the class's default",
    fault: 'fallbackCycle',
    says: 'a → b → a',
    code: `@DefaultProperties({ defaultFallback: 'a' })
      class S { @HystrixCommand({ fallbackMethod: ⌖'b' }) a() {} «@HystrixCommand|» b() {} }`,
  },
  {
    title: 'a cycle that a subclass in another file closes',
    fault: 'fallbackCycle',
    says: 'S.a',
    others: {
      'sub.ts': `import { HystrixCommand } from 'hystrix-ts'; import { Base } from './main';
      class S extends Base { «@HystrixCommand({ fallbackMethod: 'a' })|» b() {} }`,
    },
    code: `export class Base { @HystrixCommand({ fallbackMethod: ⌖'b' }) a() {} b() {} }`,
  },
  {
    title: 'a fallback class with another result',
    fault: 'standInMisfit',
    says: "its fallback 'F.get' returns number",
    code: `class F { get() { return «1|''»; } } class Base { async get() { return ''; } put() {} }
      @HystrixService({ fallback: ⌖F }) class S extends Base {}`,
  },
  {
    title: "a factory's asynchronous method",
    fault: 'standInMisfit',
    says: 'the command is synchronous',
    code: `hystrix({ get: () => 1 }, { fallbackFactory: ⌖() => ({ get: «async|» () => 1 }) });`,
  },
  {
    title: "a fallback class with none of the service's methods",
    fault: 'standInGap',
    isWarning: true,
    says: "Did you mean 'get'?",
    code: `class F { «gte|get»() {} } @HystrixService({ fallback: ⌖F }) class S { get() {} put() {} }`,
  },
  {
    title: 'a misspelt method of a fallback class',
    fault: 'standInGap',
    isWarning: true,
    says: "Did you mean 'title'?",
    code: `class F { get() {} «titel|title»() {} set() {} private puts() {} }
      @HystrixService({ fallback: ⌖F }) class S { get() {} title() {} let() {} put() {} }`,
  },
  {
    title: 'a plain batch method',
    fault: 'batchIsNoCommand',
    says: 'Put @HystrixCommand on it',
    code: collapser('«|@HystrixCommand» many(ids: string[]): User[]'),
  },
  {
    title: 'a collapser of two parameters',
    fault: 'collapserMisfit',
    says: 'this takes 2',
    code: `@HystrixService class S { many(ids: string[]) { return ids; }
      @HystrixCollapser({ batchMethod: 'many' }) async ⌖one(id: string«, more: string|») { return id; } }`,
  },
];
