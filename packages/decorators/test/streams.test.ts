import { CacheRemove, CacheResult, HystrixCommand } from 'hystrix-ts';
import { currentCommand } from 'hystrix-ts/ambient';
import { defer, firstValueFrom, lastValueFrom, Observable, of, Subject, toArray } from 'rxjs';
import { expect, test } from 'vitest';
import { calls, fail, forceOpen, inRequest, isLegacy } from './support/harness.js';

async function all(stream: AsyncIterable<unknown>) {
  const values = [];
  for await (const value of stream) values.push(value);
  return values;
}

class Store {
  #version = 1;
  readonly changes = new Subject();

  @HystrixCommand({ fallbackMethod: 'spare' })
  async *rows(fails = false) {
    yield `${currentCommand().commandKey} ${this.#version}`;
    if (fails) fail();
  }
  async *spare(fails, error) {
    yield `spare ${this.#version} ${currentCommand().events.at(-1)} ${error.constructor.name}`;
  }
  @HystrixCommand({ fallbackMethod: 'one' })
  watch(): Observable<number> {
    return of(this.#version);
  }
  one() {
    return of(-1);
  }
  @CacheResult
  version() {
    return this.#version;
  }
  @CacheResult
  async *history() {
    yield this.#version++;
  }
  @CacheResult
  list() {
    return Object.assign(Promise.resolve('page'), { async *[Symbol.asyncIterator]() {} });
  }
  @CacheRemove({ commandKey: 'version', allEntries: true })
  @HystrixCommand
  async *migrate() {
    try {
      yield ++this.#version;
      yield ++this.#version;
    } finally {
      this.#version = 100;
    }
  }
  @CacheRemove({ commandKey: 'version', allEntries: true })
  @HystrixCommand
  save(): Observable<number> {
    return defer(async () => ++this.#version);
  }
  @CacheRemove({ commandKey: 'version', allEntries: true })
  @CacheResult
  @HystrixCommand({ executionType: 'SYNCHRONOUS' })
  subject() {
    return this.changes;
  }
}

test('a generator and its fallback run on the instance, inside the command', async () => {
  expect(await all(new Store().rows(true))).toEqual(['rows 1', 'spare 1 FAILURE Boom']);
});

test('a generator is a stream even if its first call is short-circuited', async () => {
  forceOpen('rows');
  expect(await all(new Store().rows())).toEqual(['spare 1 SHORT_CIRCUITED HystrixRuntimeException']);
});

test('an Observable method answers an open circuit with its fallback, first call or not', async () => {
  const store = new Store();
  forceOpen('watch');
  const first = store.watch();
  // Only legacy decorators are told the return type, and so can wait for the subscription.
  expect(calls).toHaveLength(isLegacy ? 0 : 1);
  expect(await firstValueFrom(first)).toBe(-1);
  forceOpen('watch', false);
  expect(await lastValueFrom(store.watch().pipe(toArray()))).toEqual([1]);
  forceOpen('watch');
  expect(await firstValueFrom(store.watch())).toBe(-1);
});

test('@CacheRemove clears before each value of a generator, and after its finally', () =>
  inRequest(async () => {
    const store = new Store();
    const migration = store.migrate();
    expect(store.version()).toBe(1);
    for await (const version of migration) {
      expect(store.version()).toBe(version);
      if (version === 3) break;
    }
    expect(store.version()).toBe(100);
  }));

test('@CacheRemove clears for an Observable that is subscribed to later', () =>
  inRequest(async () => {
    const store = new Store();
    const saving = store.save();
    expect(store.version()).toBe(1);
    await firstValueFrom(saving);
    expect(store.version()).toBe(2);
    expect(calls).toEqual(['save[EMIT, SUCCESS]']);
  }));

test('@CacheResult replays a generator that is no command', () =>
  inRequest(async () => {
    const store = new Store();
    expect([await all(store.history()), await all(store.history())]).toEqual([[1], [1]]);
  }));

test('the cache layers leave alone an iterable promise, and a stream declared SYNCHRONOUS', () =>
  inRequest(async () => {
    const store = new Store();
    expect(await store.list()).toBe('page');
    expect(store.subject()).toBe(store.changes);
  }));
