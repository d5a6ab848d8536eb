import { defineCommand, HystrixRequestCache, HystrixRequestContext } from 'hystrix-ts/core';
import { describe, expect, test, vi } from 'vitest';
import { fail, never, outcomeOf, perform, sleep, useFreshEngine, warnings } from './support/harness.js';

useFreshEngine();

const { run } = HystrixRequestContext;

/** A cached command that answers with the number of times that its body has run. */
function counter(commandKey = 'count') {
  let calls = 0;
  return defineCommand(() => ++calls, { commandKey, cacheKey: (key) => key });
}

function areShared(first, second) {
  const count = counter();
  return run(() => count(first) === count(second));
}

function cycle(name) {
  const node = { name };
  node.self = node;
  return node;
}

function nested(depth) {
  let value = 'leaf';
  for (let level = 0; level < depth; level++) value = [value];
  return value;
}

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  reveal() {
    return this.#value;
  }
}

describe('keys', () => {
  test.each([
    [
      ['a', 'bc'],
      ['ab', 'c'],
    ],
    [['a,b'], ['a', 'b']],
    [1, '1'],
    [1, 1n],
    [0, -0],
    [true, 'true'],
    [[null], ['null']],
    [[null], [undefined]],
    [[NaN], [null]],
    [[1], '[1]'],
    [[1], 1],
    [[], {}],
    [[[1], 2], [[1, 2]]],
    [{ a: undefined }, {}],
    [{ a: 1 }, new Map([['a', 1]])],
    [new Set([1]), [1]],
    [new Date(0), new Date(1)],
    [new Date(0), 0],
    [Uint8Array.of(1), Uint8Array.of(2)],
    [Uint8Array.of(255), Int8Array.of(-1)],
    [Symbol('a'), Symbol('a')],
    [{ [Symbol.for('id')]: 1 }, { [Symbol.for('id')]: 2 }],
    [Object.defineProperty({}, 'id', { value: 1 }), Object.defineProperty({}, 'id', { value: 2 })],
    [Object.assign([], { page: 1 }), Object.assign([], { page: 2 })],
    [Object.create({ id: 1 }), Object.create({ id: 2 })],
    [() => 1, () => 1],
    [new Secret(1), new Secret(2)],
    [new URL('http://localhost/a'), new URL('http://localhost/b')],
    [new URLSearchParams('a=1'), new URLSearchParams('a=2')],
    [/a/, /b/],
    [cycle('a'), cycle('b')],
  ])('%o and %o have separate entries', (first, second) => {
    expect(areShared(first, second)).toBe(false);
  });

  const secret = new Secret(1);
  test.each([
    ['', ''],
    [0, 0],
    [false, false],
    [NaN, NaN],
    [
      { a: 1, b: { c: [2] } },
      { b: { c: [2] }, a: 1 },
    ],
    [new Date(5), new Date(5)],
    [new Set([1, { a: 2 }]), new Set([{ a: 2 }, 1])],
    [
      new Map([
        ['a', 1],
        ['b', 2],
      ]),
      new Map([
        ['b', 2],
        ['a', 1],
      ]),
    ],
    [Buffer.from('bc'), Buffer.from('abcd').subarray(1, 3)],
    [Uint8Array.of(1).buffer, Uint8Array.of(1).buffer],
    [{ secret }, { secret }],
    [cycle('a'), cycle('a')],
    [nested(150), nested(150)],
  ])('%o and %o share an entry', (first, second) => {
    expect(areShared(first, second)).toBe(true);
  });

  test.each([
    ['a plain object', { id: 1 }],
    ['a class instance', Object.assign(new Secret(1), { id: 1 })],
  ])('%s counts as it was at the time of the call', (_, key) => {
    const count = counter();
    const withId = (id) => count(Object.assign(key, { id }));
    expect(run(() => [withId(1), withId(2), withId(1)])).toEqual([1, 2, 1]);
  });

  test('dates made under fake timers compare by content, with real ones too', () => {
    expect(areShared(new Date(), new Date())).toBe(true);
    expect(areShared(new Date(), structuredClone(new Date()))).toBe(true);
    expect(areShared(new Date(1), new Date(2))).toBe(false);
  });

  test.each([[null], [undefined]])('%s means: do not cache', (key) => {
    expect(areShared(key, key)).toBe(false);
    expect(warnings()).toEqual([]);
  });

  test.each([
    ['deep', () => nested(20_000)],
    ['large', () => Array(100_001).fill(1)],
  ])('one that is too %s runs uncached, with one warning', (_, makeKey) => {
    expect(areShared(makeKey(), makeKey())).toBe(false);
    expect(warnings()).toEqual([expect.stringContaining('count')]);
  });

  test('an error of the key function reaches the caller, and nothing else happens', () =>
    run(async () => {
      const [task, fallback] = [vi.fn(), vi.fn()];
      await expect(defineCommand(perform, { cacheKey: fail, fallback })(task)).rejects.toThrow('boom');
      expect([task.mock.calls, fallback.mock.calls, HystrixRequestContext.current().log]).toEqual([
        [],
        [],
        [],
      ]);
    }));
});

describe('entries', () => {
  test('without a context a call runs uncached, with one warning that names the cure', () => {
    const count = counter();
    expect([count('a'), count('a'), count('a')]).toEqual([1, 2, 3]);
    expect(warnings()).toEqual([expect.stringContaining('HystrixRequestContext.run')]);
  });

  test('hold an undefined result and a synchronous error', () =>
    run(() => {
      const command = defineCommand((task) => task(), { commandKey: 'a', cacheKey: (task) => task });
      const [returning, throwing] = [vi.fn(), vi.fn(fail)];
      for (let round = 0; round < 2; round++) {
        expect(command(returning)).toBeUndefined();
        expect(() => command(throwing)).toThrow('boom');
      }
      expect(returning).toHaveBeenCalledOnce();
      expect(throwing).toHaveBeenCalledOnce();
    }));

  test('hold a timeout, and not the late result', async () => {
    const command = defineCommand(async () => sleep(50).then(() => 'late'), {
      commandKey: 'a',
      timeout: 10,
      cacheKey: () => 'key',
      fallback: () => 'fallback',
    });
    const request = run(async () => [await command(), await sleep(100).then(() => command())]);
    expect(await outcomeOf(request)).toEqual({ value: ['fallback', 'fallback'] });
  });

  test('a body that calls itself with its own key does not hang', async () => {
    const command = defineCommand(perform, { timeout: 10, cacheKey: () => 'key' });
    const { error } = await outcomeOf(run(() => command(() => command(never))));
    expect(error.failureType).toBe('TIMEOUT');
  });

  test('belong to the instance, unless the commandKey is explicit', () => {
    function name() {
      return this.id;
    }
    const onTwoInstances = (options) => {
      const command = defineCommand(name, { cacheKey: () => 'key', ...options });
      return run(() => ['a', 'b'].map((id) => command.call({ id })));
    };
    expect(onTwoInstances({})).toEqual(['a', 'b']);
    expect(onTwoInstances({ commandKey: 'shared' })).toEqual(['a', 'a']);
  });

  test('are not shared by two functions that happen to have one name', () => {
    const [user, order] = ['user', 'order'].map((kind) =>
      defineCommand(
        function get() {
          return kind;
        },
        { cacheKey: () => 1 },
      ),
    );
    expect(run(() => [user(), order()])).toEqual(['user', 'order']);
  });
});

describe('HystrixRequestCache.clear', () => {
  test('removes the entries that read the same as text, and no others', () =>
    run(() => {
      const [count, other] = [counter(), counter('other')];
      const readAll = () => [count(1), count('1'), count(1n), count(2), other(1)];
      expect(readAll()).toEqual([1, 2, 3, 4, 1]);
      HystrixRequestCache.clear('count', 1);
      expect(readAll()).toEqual([5, 6, 7, 4, 1]);
    }));

  test('finds an object by its content', () =>
    run(() => {
      const count = counter();
      const readAll = () => [count({ id: 1, page: 2 }), count({ id: 2, page: 2 })];
      readAll();
      HystrixRequestCache.clear('count', { page: 2, id: 1 });
      expect(readAll()).toEqual([3, 2]);
    }));

  test("without a key removes all of that command's entries", () =>
    run(() => {
      const [count, other] = [counter(), counter('other')];
      const readAll = () => [count('a'), count('b'), other('a')];
      readAll();
      HystrixRequestCache.clear('count');
      expect(readAll()).toEqual([3, 4, 1]);
    }));

  test('reaches enclosing contexts, but no other request', async () => {
    const count = counter();
    const bystander = run(async () => [count('a'), await sleep(10).then(() => count('a'))]);
    run(() => {
      expect(count('a')).toBe(2);
      run(() => HystrixRequestCache.clear('count', 'a'));
      expect(count('a')).toBe(3);
    });
    expect(await outcomeOf(bystander)).toEqual({ value: [1, 1] });
  });

  test('warns once of an unknown commandKey', () => {
    counter();
    run(() => ['cuont', 'cuont', 'count'].forEach((commandKey) => HystrixRequestCache.clear(commandKey)));
    expect(warnings()).toEqual([expect.stringContaining('cuont')]);
  });

  test('is silent without a context', () => {
    counter();
    HystrixRequestCache.clear('count', 'a');
    expect(warnings()).toEqual([]);
  });
});
