import {
  BaseCommand,
  HystrixDefinitionException,
  HystrixRequestCache,
  HystrixRequestContext,
} from 'hystrix-ts/core';
import { expect, test, vi } from 'vitest';
import { countsOf, fail, never, outcomeOf, statusOf, useFreshEngine } from './support/harness.js';

// `/ambient` stays unimported here: `signal` works without it.
useFreshEngine();

class GetBook extends BaseCommand {
  #task;
  constructor(task, options) {
    super(options);
    this.#task = task;
  }
  run() {
    return this.#task(this.signal);
  }
}

class GetBookOrBlank extends GetBook {
  getFallback(error) {
    return { error, isAborted: this.signal.aborted };
  }
}

class GetCachedBook extends GetBook {
  getCacheKey() {
    return 'isbn';
  }
}

test('execute gives a promise, even if run is synchronous', async () => {
  await expect(new GetBook(() => 'book').execute()).resolves.toBe('book');
  await expect(new GetBook(fail).execute()).rejects.toThrow('boom');
  expect(countsOf('GetBook')).toEqual({ SUCCESS: 1, FAILURE: 1, FALLBACK_MISSING: 1, EXCEPTION_THROWN: 1 });
});

test('an instance runs once', async () => {
  const task = vi.fn(() => 'book');
  const command = new GetBook(task);
  expect(command.events).toEqual([]);
  await Promise.allSettled([command.execute(), command.execute()]);
  expect(task).toHaveBeenCalledOnce();
  expect(command.events).toEqual(['SUCCESS']);
});

test('each subclass is a command of its own', async () => {
  await new GetBook(() => 1).execute();
  await new GetBookOrBlank(fail).execute();
  expect(countsOf('GetBook')).toEqual({ SUCCESS: 1 });
  expect(countsOf('GetBookOrBlank')).toEqual({ FAILURE: 1, FALLBACK_SUCCESS: 1 });
});

test('options set keys and properties', async () => {
  await new GetBook(() => 1, {
    commandKey: 'book',
    groupKey: 'library',
    threadPoolProperties: { coreSize: 3 },
  }).execute();
  expect(statusOf('book')).toMatchObject({
    groupKey: 'library',
    threadPoolKey: 'library',
    threadPoolProperties: { coreSize: 3 },
  });
});

test('instances that pass equal options share one circuit', async () => {
  const options = () => ({ commandProperties: { 'circuitBreaker.requestVolumeThreshold': 3 } });
  for (let call = 0; call < 3; call++) await new GetBookOrBlank(fail, options()).execute();
  const { error } = await new GetBookOrBlank(fail, options()).execute();
  expect(error.failureType).toBe('SHORTCIRCUIT');
});

test('a wrong option is refused', async () => {
  await expect(async () => new GetBook(fail, { timeot: 5 }).execute()).rejects.toThrow(
    HystrixDefinitionException,
  );
});

test("a timeout aborts the body's signal, but not the fallback's", async () => {
  const task = vi.fn(never);
  const command = new GetBookOrBlank(task, { timeout: 50 });
  const { value } = await outcomeOf(command.execute());
  expect(task.mock.lastCall[0].reason.name).toBe('TimeoutError');
  expect(value).toMatchObject({ error: { failureType: 'TIMEOUT' }, isAborted: false });
  expect(command.events).toEqual(['TIMEOUT', 'FALLBACK_SUCCESS']);
});

test('instances with one cache key share an answer until it is cleared', () =>
  HystrixRequestContext.run(async () => {
    const [first, second, third] = [1, 2, 3].map((edition) => new GetCachedBook(() => edition));
    expect([await first.execute(), await second.execute()]).toEqual([1, 1]);
    HystrixRequestCache.clear('GetCachedBook', 'isbn');
    expect(await third.execute()).toBe(3);
    expect([first, second, third].map((command) => command.isResponseFromCache)).toEqual([
      false,
      true,
      false,
    ]);
  }));

test('without getCacheKey nothing is cached', () =>
  HystrixRequestContext.run(async () => {
    expect([await new GetBook(() => 1).execute(), await new GetBook(() => 2).execute()]).toEqual([1, 2]);
  }));
