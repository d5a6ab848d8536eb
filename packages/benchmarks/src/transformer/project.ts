import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../../..', import.meta.url));
const COMMANDS_PER_SERVICE = 10;

const SHARED = `
export interface Page<Item> { items: Item[]; next?: string }
export interface Http {
  get<Body>(path: string, query?: Record<string, unknown>): Promise<Body>;
  send<Body>(method: 'PUT' | 'POST' | 'DELETE', path: string, body?: unknown): Promise<Body>;
}
export class NotFound extends Error {}
export abstract class Client<Item> {
  protected readonly seen = new Map<string, Item>();
  constructor(protected readonly http: Http) {}
  protected unavailable(error: unknown): never { throw new Error('Unavailable', { cause: error }); }
}`;

/** Nearly all of it is commands, so the transformer has more to do for each line than in a real application. */
const service = (n: number): string => `
import { CacheKey, CacheRemove, CacheResult, DefaultProperties, HystrixCommand } from 'hystrix-ts';
import { from, map, type Observable, of } from 'rxjs';
import { Client, NotFound, type Page } from './shared.js';

export interface Item${n} { id: string; price: number; tags: string[]; owner: { id: string; email: string } }

@DefaultProperties({ groupKey: 'group${n}', threadPoolProperties: { coreSize: 20 }, ignoreExceptions: [NotFound] })
export class Service${n} extends Client<Item${n}> {
  @CacheResult
  @HystrixCommand({ commandKey: 'get${n}', fallbackMethod: 'getFromReplica', timeout: 300 })
  async get(@CacheKey id: string): Promise<Item${n}> {
    const item = await this.http.get<Item${n}>('/items/' + encodeURIComponent(id));
    this.seen.set(id, item);
    return item;
  }
  @HystrixCommand({ fallbackMethod: 'lastSeen' })
  getFromReplica(id: string): Promise<Item${n}> { return this.http.get('/replica/items/' + id); }
  @CacheRemove({ commandKey: 'get${n}' })
  @HystrixCommand({ commandProperties: { 'circuitBreaker.requestVolumeThreshold': 10 } })
  async update(@CacheKey('id') item: Item${n}): Promise<void> { await this.http.send('PUT', '/items/' + item.id, item); }
  @CacheRemove({ commandKey: 'get${n}' })
  @HystrixCommand({ defaultFallback: 'unavailable' })
  remove(@CacheKey id: string): Promise<void> { return this.http.send('DELETE', '/items/' + id); }
  @CacheResult({ cacheKeyMethod: 'searchKey' })
  @HystrixCommand({ fallbackMethod: 'nothingFound', timeout: 800 })
  search(text: string, limit = 20) { return this.http.get<Page<Item${n}>>('/items', { text, limit }); }
  @CacheResult
  @HystrixCommand
  async siblings(@CacheKey('owner.email') item: Item${n}): Promise<Item${n}[]> {
    const { items } = await this.search(item.owner.email);
    return items.filter((other) => other.id !== item.id).sort((a, b) => a.price - b.price);
  }
  @HystrixCommand({ fallbackMethod: 'noPrices' })
  prices(id: string): Observable<number> { return from(this.get(id)).pipe(map((item) => item.price)); }
  @HystrixCommand({ timeout: 5000 })
  async *all(): AsyncIterable<Item${n}> { yield* (await this.search('')).items; }
  @HystrixCommand({ commandProperties: { 'execution.isolation.strategy': 'SEMAPHORE' } })
  total(...ids: string[]): number { return ids.reduce((sum, id) => sum + (this.seen.get(id)?.price ?? 0), 0); }
  @HystrixCommand({ defaultFallback: 'unavailable' })
  async create(draft: Omit<Item${n}, 'id'>): Promise<Item${n}> { return this.http.send('POST', '/items', draft); }

  private lastSeen(id: string, error: unknown): Item${n} { return this.seen.get(id) ?? this.unavailable(error); }
  private searchKey(text: string, limit = 20): string { return text.toLowerCase() + ':' + limit; }
  private nothingFound(): Page<Item${n}> { return { items: [] }; }
  private noPrices(): Observable<number> { return of(); }
}`;

/** Runs the transformer, and adds up the CPU time of loading it and of each call. */
const TIMED = `
globalThis.insideTransformer = 0;
function timed(work) {
  const before = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(before);
  globalThis.insideTransformer += (user + system) / 1000;
  return result;
}
const transformer = timed(() => require('hystrix-ts/transformer').default);
exports.default = (...args) => {
  const factory = timed(() => transformer(...args));
  return (context) => (file) => timed(() => factory(context)(file));
};`;

function config(plugins: readonly object[]): string {
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
    experimentalDecorators: true,
    sourceMap: true,
    rootDir: 'src',
    outDir: 'dist',
    plugins,
  };
  return JSON.stringify({ compilerOptions, include: ['src'] });
}

/** Writes a project that `plain.json` builds without the transformer, and `transformed.json` with it. */
export function generateProject(folder: string, commands: number): void {
  const place = (path: string): string => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    return join(folder, path);
  };
  writeFileSync(place('package.json'), '{ "type": "module" }');
  writeFileSync(place('plain.json'), config([]));
  writeFileSync(place('transformed.json'), config([{ transform: './timed.cjs' }]));
  writeFileSync(place('timed.cjs'), TIMED);
  writeFileSync(place('src/shared.ts'), SHARED);
  for (let n = 0; n < commands / COMMANDS_PER_SERVICE; n++)
    writeFileSync(place(`src/service-${n}.ts`), service(n));
  for (const path of ['package.json', 'dist'])
    cpSync(join(ROOT, path), place(`node_modules/hystrix-ts/${path}`), { recursive: true });
  for (const library of ['@types/node', 'reflect-metadata', 'rxjs', 'typescript'])
    symlinkSync(join(ROOT, 'node_modules', library), place(`node_modules/${library}`), 'junction');
}
