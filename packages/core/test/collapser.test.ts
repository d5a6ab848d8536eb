import { AsyncLocalStorage } from 'node:async_hooks';
import { runInNewContext } from 'node:vm';
import { tryCurrentCommand } from 'hystrix-ts/ambient';
import {
  defineCollapser,
  defineCommand,
  Hystrix,
  HystrixRequestCache,
  HystrixRequestContext,
} from 'hystrix-ts/core';
import { of, throwError } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import {
  configure,
  countsOf,
  elapse,
  fail,
  flush,
  never,
  outcomeOf,
  useFreshEngine,
  warnings,
  watch,
} from './support/harness.js';

useFreshEngine();

const inRequest = HystrixRequestContext.run;
const rowsOf = (keys) => keys.map((key) => `r${key}`);

function collapser(options = {}, load = rowsOf) {
  const batches = [];
  const many = (keys) => (batches.push([...keys]), load(keys));
  return { batches, one: defineCollapser(many, { collapserKey: 'one', scope: 'GLOBAL', ...options }) };
}

async function outcomesOf(promises) {
  const outcomes = promises.map(watch);
  await elapse(10);
  return outcomes;
}

describe('when a batch leaves', () => {
  it('is 10 ms after its first call, with no timer left', async () => {
    const { one, batches } = collapser();
    const first = watch(one(1));
    await elapse(9);
    const second = watch(one(2));
    expect(batches).toEqual([]);
    await elapse(1);
    expect([batches, first, second]).toEqual([[[1, 2]], { value: 'r1' }, { value: 'r2' }]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('is the end of the tick for a delay of 0, however many promise jobs lie between the calls', async () => {
    const { one, batches } = collapser({ collapserProperties: { timerDelayInMilliseconds: 0 } });
    const later = async (key) => {
      for (let job = 0; job < 50; job++) await undefined;
      return one(key);
    };
    expect(await Promise.all([one(1), later(2), one(3)])).toEqual(['r1', 'r2', 'r3']);
    await one(4);
    expect(batches).toEqual([[1, 3, 2], [4]]);
  });

  it('is at once when it is full, and follows the configuration', async () => {
    const { one, batches } = collapser({ collapserProperties: { maxRequestsInBatch: 100 } });
    configure('collapser', 'one', { maxRequestsInBatch: 2, timerDelayInMilliseconds: 50 });
    [1, 1, 2, 3].forEach(one);
    expect(batches).toEqual([[1, 2]]);
    await elapse(49);
    expect(batches).toHaveLength(1);
    await elapse(1);
    expect(batches).toEqual([[1, 2], [3]]);
  });

  it('does not hang on a fake timer that an earlier test left behind', async () => {
    const { one, batches } = collapser();
    void one(1);
    vi.clearAllTimers();
    Hystrix.reset();
    expect(await outcomeOf(one(2))).toEqual({ value: 'r2' });
    expect(batches).toEqual([[2]]);
  });

  it('puts a call from inside the batch function in the next batch', async () => {
    const { one, batches } = collapser({}, (keys) => keys.map((key) => (key > 0 ? one(key - 1) : 'end')));
    expect(await outcomeOf(one(2))).toEqual({ value: 'end' });
    expect(batches).toEqual([[2], [1], [0]]);
  });
});

describe('rows', () => {
  it('go to equal keys alike, and only to those', async () => {
    const { one, batches } = collapser({}, (keys) => keys.map((_, index) => index));
    const outcomes = await outcomesOf([1, '1', { a: 1, b: 2 }, { b: 2, a: 1 }, null, undefined, 1].map(one));
    expect(outcomes.map(({ value }) => value)).toEqual([0, 1, 2, 2, 3, 4, 0]);
    expect(batches[0]).toHaveLength(5);
  });

  it('come from a Map by key, where a missing key is undefined', async () => {
    const error = new Error('gone');
    const { one } = collapser({}, () => new Map().set(9, 'extra').set(3, error).set(1, 'r1'));
    expect(await outcomesOf([1, 2, 3].map(one))).toStrictEqual([
      { value: 'r1' },
      { value: undefined },
      { error },
    ]);
  });

  it('come from a Map whose keys are equal copies', async () => {
    const { one } = collapser({}, () => new Map().set({ b: 2, a: 1 }, 'pair').set(new Date(5), 'date'));
    const outcomes = await outcomesOf([{ a: 1, b: 2 }, new Date(5), { a: '1', b: 2 }].map(one));
    expect(outcomes.map(({ value }) => value)).toEqual(['pair', 'date', undefined]);
  });

  it('reject one caller if they are errors, of whatever realm', async () => {
    const errors = [new RangeError('no'), runInNewContext('new Error("no")'), new DOMException('no')];
    const values = [{ message: 'no error' }, null, Object.create(null)];
    const { one } = collapser({}, () => [...errors, ...values]);
    expect(await outcomesOf([1, 2, 3, 4, 5, 6].map(one))).toEqual([
      ...errors.map((error) => ({ error })),
      ...values.map((value) => ({ value })),
    ]);
  });

  it('reach their callers when the batch function uses up its list', async () => {
    const { one } = collapser({}, (keys) => rowsOf(keys.splice(0)));
    expect(await outcomesOf([1, 2].map(one))).toEqual([{ value: 'r1' }, { value: 'r2' }]);
  });

  it('may be the last value of an Observable', async () => {
    const { one } = collapser({}, (keys) => of([], rowsOf(keys)));
    expect(await outcomesOf([1, 2].map(one))).toEqual([{ value: 'r1' }, { value: 'r2' }]);
  });

  it.each([
    ['throws synchronously', fail, 'boom'],
    ['rejects', async () => fail(), 'boom'],
    ['gives a failing Observable', () => throwError(() => new Error('boom')), 'boom'],
    ['gives too few rows', () => ['a'], 'one was given 2 keys and returned 1 row.'],
    ['gives too many rows', () => ['a', 'b', 'c'], 'one was given 2 keys and returned 3 rows.'],
    ['gives nothing', () => {}, 'returned undefined. Return an array'],
    ['gives an object', () => ({ 1: 'a', 2: 'b' }), 'or a Map by key'],
  ])('fail every caller if the batch function %s, and the next batch works', async (_, broken, message) => {
    const { one } = collapser({}, vi.fn(rowsOf).mockImplementationOnce(broken));
    const outcomes = await outcomesOf([1, 2, 1].map(one));
    expect(outcomes.map(({ error }) => error.message)).toEqual(
      Array(3).fill(expect.stringContaining(message)),
    );
    expect(await outcomeOf(one(1))).toEqual({ value: 'r1' });
  });
});

describe('scope', () => {
  const user = new AsyncLocalStorage();
  const as = (name, task) => user.run(name, () => inRequest(task));

  it('REQUEST, the default, keeps requests apart and runs each batch in its own', async () => {
    const { one, batches } = collapser({ scope: undefined }, (keys) =>
      keys.map((key) => user.getStore() + key),
    );
    const request = (name) => as(name, () => Promise.all([one(1), Promise.resolve(2).then(one)]));
    expect(await outcomesOf(['a', 'b', 'c'].map(request))).toEqual(
      ['a', 'b', 'c'].map((name) => ({ value: [`${name}1`, `${name}2`] })),
    );
    expect(batches).toEqual(Array(3).fill([1, 2]));
  });

  it('REQUEST runs unbatched without a context, and warns once', async () => {
    const { one, batches } = collapser({ scope: 'REQUEST' });
    expect(await Promise.all([one(1), one(2)])).toEqual(['r1', 'r2']);
    expect(batches).toEqual([[1], [2]]);
    expect(warnings()).toEqual([expect.stringMatching(/^one ran unbatched.*HystrixRequestContext\.run/)]);
  });

  it.each([{ timerDelayInMilliseconds: 10 }, { timerDelayInMilliseconds: 0 }, { maxRequestsInBatch: 2 }])(
    "GLOBAL runs in no caller's context, nor an earlier batch's, with %o",
    async (collapserProperties) => {
      const seen = [];
      const { one, batches } = collapser({ collapserProperties }, (keys) => {
        seen.push(user.getStore(), HystrixRequestContext.current());
        user.enterWith('batch');
        return rowsOf(keys);
      });
      for (let round = 0; round < 2; round++)
        await outcomesOf(['a', 'b'].map((name) => as(name, () => one(name))));
      expect(batches).toEqual(Array(2).fill(['a', 'b']));
      expect(seen).toEqual(Array(4).fill(undefined));
    },
  );

  it("a batch does not run as its first caller's command", async () => {
    const { one } = collapser({ scope: 'REQUEST' }, (keys) =>
      keys.map(() => tryCurrentCommand()?.commandKey ?? 'none'),
    );
    const outer = defineCommand(async () => one(1), { commandKey: 'outer' });
    expect(await outcomeOf(inRequest(outer))).toEqual({ value: 'none' });
  });
});

describe('with a command for the batches', () => {
  it('counts one outcome, and each key as COLLAPSED, but not those of a direct call', async () => {
    const many = defineCommand(async (keys) => rowsOf(keys), { commandKey: 'many' });
    await outcomesOf([1, 2, 3].map(defineCollapser(many, { scope: 'GLOBAL' })));
    await many([4, 5]);
    expect(countsOf('many')).toEqual({ SUCCESS: 2, COLLAPSED: 3 });
  });

  it('answers everyone from the fallback after a timeout', async () => {
    const many = defineCommand(async (_keys) => never(), { timeout: 50, fallback: (keys) => rowsOf(keys) });
    const rows = Promise.all([1, 2].map(defineCollapser(many, { scope: 'GLOBAL' })));
    expect(await outcomeOf(rows)).toEqual({ value: ['r1', 'r2'] });
  });
});

describe('with a cacheKey', () => {
  const cached = () =>
    collapser({ cacheKey: (key) => key, collapserProperties: { timerDelayInMilliseconds: 0 } });

  it('loads a key once in each request, until it is cleared', async () => {
    const { one, batches } = cached();
    await inRequest(async () => {
      await one(1);
      expect(await Promise.all([1, 2].map(one))).toEqual(['r1', 'r2']);
      HystrixRequestCache.clear('one', 1);
      await Promise.all([1, 2].map(one));
    });
    await inRequest(() => one(2));
    expect(batches).toEqual([[1], [2], [1], [2]]);
    expect(warnings()).toEqual([]);
  });

  it('obeys requestCache.enabled', async () => {
    const { one, batches } = cached();
    configure('collapser', 'one', { 'requestCache.enabled': false });
    await inRequest(() => one(1).then(() => one(1)));
    expect(batches).toEqual([[1], [1]]);
  });

  it('rejects, and does not throw, if the key function does', async () => {
    const outcome = inRequest(() => watch(collapser({ cacheKey: fail }).one(1)));
    await flush();
    expect(outcome.error.message).toBe('boom');
  });
});

it.each([
  [{ scope: 'request' }, "scope must be 'REQUEST' or 'GLOBAL'"],
  [{ colapserKey: 'x' }, 'collapserKey'],
  [{ collapserProperties: { maxRequestsInBatch: 0 } }, 'maxRequestsInBatch'],
  [{ collapserProperties: { timerDelayInMillisecond: 1 } }, 'timerDelayInMilliseconds'],
])('defineCollapser refuses %o', (options, message) => {
  expect(() => defineCollapser(rowsOf, options)).toThrow(message);
});
