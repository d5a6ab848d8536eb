import { defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { describe, expect, test, vi } from 'vitest';
import { elapse, fail, outcomeOf, perform, sleep, useFreshEngine, warnings } from './support/harness.js';

useFreshEngine();

const { run, current, initializeContext } = HystrixRequestContext;

function counter() {
  let calls = 0;
  return defineCommand(() => ++calls, { commandKey: 'count', cacheKey: () => 'key' });
}

describe('run', () => {
  test('gives what its task gives, and leaves no context behind', async () => {
    expect(run(() => 7)).toBe(7);
    expect(await run(async () => 7)).toBe(7);
    expect(() => run(fail)).toThrow('boom');
    await expect(run(async () => fail())).rejects.toThrow('boom');
    expect(current()).toBeUndefined();
  });

  test('keeps overlapping requests apart across awaits', async () => {
    const count = counter();
    const request = (ms) => run(async () => [count(), await sleep(ms).then(() => count())]);
    expect((await outcomeOf(Promise.all([request(20), request(10)]))).value).toEqual([
      [1, 1],
      [2, 2],
    ]);
  });

  test('a nested context has its own cache, and the outer one resumes', () => {
    const count = counter();
    expect(run(() => [count(), run(count), count()])).toEqual([1, 2, 1]);
  });

  test.each([
    ['returns', () => 1],
    ['throws', fail],
    ['resolves', () => sleep(5)],
    ['rejects', () => sleep(5).then(fail)],
  ])('ends when its task %s; work that outlives it runs uncached, with no warning', async (_, finish) => {
    const count = counter();
    let straggler;
    const task = () => {
      straggler = sleep(10).then(() => [current(), count(), count()]);
      count();
      return finish();
    };
    await outcomeOf(perform(() => run(task)));
    expect((await outcomeOf(straggler)).value).toEqual([undefined, 2, 3]);
    expect(warnings()).toEqual([]);
  });
});

test.each([['shutdown'], [Symbol.dispose]])('initializeContext opens a context until %s', async (end) => {
  const count = counter();
  const context = initializeContext();
  count();
  await elapse(5);
  expect(current()).toBe(context);
  expect(count()).toBe(1);
  context[end]();
  context[end]();
  expect(current()).toBeUndefined();
  expect(count()).toBe(2);
  expect(context.log).toHaveLength(2);
});

describe('the log', () => {
  test('lists calls in the order in which they began', async () => {
    const slow = defineCommand(() => sleep(30).then(fail), {
      commandKey: 'slow',
      groupKey: 'g',
      fallback: () => sleep(5),
    });
    const count = counter();
    const { value: log } = await outcomeOf(
      run(async () => (await Promise.all([slow(), count(), count()]), current().log)),
    );
    expect(log).toEqual([
      {
        commandKey: 'slow',
        groupKey: 'g',
        events: ['FAILURE', 'FALLBACK_SUCCESS'],
        isResponseFromCache: false,
        duration: 35,
      },
      {
        commandKey: 'count',
        groupKey: 'count',
        events: ['SUCCESS'],
        isResponseFromCache: false,
        duration: 0,
      },
      {
        commandKey: 'count',
        groupKey: 'count',
        events: ['SUCCESS', 'RESPONSE_FROM_CACHE'],
        isResponseFromCache: true,
        duration: 0,
      },
    ]);
  });

  test('holds 1,000 calls at most, and later calls still run', () => {
    const body = vi.fn();
    const command = defineCommand(body, { commandKey: 'many' });
    run(() => {
      for (let call = 0; call < 1005; call++) command();
      expect(current().log).toHaveLength(1000);
    });
    expect(body).toHaveBeenCalledTimes(1005);
  });
});
