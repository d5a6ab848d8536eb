import {
  defineCommand,
  HystrixBadRequestException,
  HystrixDefinitionException,
  HystrixRuntimeException,
} from 'hystrix-ts/core';
import { describe, expect, test, vi } from 'vitest';
import {
  configure,
  countsOf,
  fail,
  never,
  outcomeOf,
  perform,
  statusOf,
  thrownBy,
  useFreshEngine,
  watch,
} from './support/harness.js';

useFreshEngine();

const OPEN = { 'circuitBreaker.forceOpen': true };
const rejecting = (error) => () => Promise.reject(error);

describe('keys', () => {
  test.each([
    [undefined, ['perform', 'perform', 'perform']],
    [{ commandKey: ' ', groupKey: '', threadPoolKey: '' }, ['perform', 'perform', 'perform']],
    [{ commandKey: 'c' }, ['c', 'c', 'c']],
    [{ commandKey: 'c', groupKey: 'g' }, ['c', 'g', 'g']],
    [{ commandKey: 'c', groupKey: 'g', threadPoolKey: 'p' }, ['c', 'g', 'p']],
  ])(
    'options of %j give command, group and pool %j',
    async (options, [commandKey, groupKey, threadPoolKey]) => {
      await defineCommand(perform, options)();
      expect(statusOf(commandKey)).toMatchObject({ commandKey, groupKey, threadPoolKey });
    },
  );

  test('two definitions with one commandKey share their counts', async () => {
    await defineCommand(perform, { commandKey: 'shared' })();
    await defineCommand(async () => 1, { commandKey: 'shared' })();
    expect(countsOf('shared')).toEqual({ SUCCESS: 2 });
  });
});

describe('the kind of a call', () => {
  test('a synchronous body stays synchronous, and so does its fallback', () => {
    const command = defineCommand((task) => task(), { commandKey: 'a', fallback: () => 'fallback' });
    expect(command(() => 'value')).toBe('value');
    expect(command(fail)).toBe('fallback');
    expect(vi.getTimerCount()).toBe(0);
  });

  test('a thenable gives a promise', async () => {
    const result = defineCommand(() => ({ then: (resolve) => resolve(7) }), { commandKey: 'a' })();
    expect(result).toBeInstanceOf(Promise);
    expect(await result).toBe(7);
  });

  test('a thenable that throws is a failure', async () => {
    expect(
      await defineCommand(() => ({ then: fail }), { commandKey: 'a', fallback: () => 'fallback' })(),
    ).toBe('fallback');
  });

  test('a body that once gave a promise never throws synchronously', async () => {
    const command = defineCommand((task) => task(), { commandKey: 'a' });
    await command(async () => 1);
    await expect(command(fail)).rejects.toThrow('boom');
    configure('command', 'a', OPEN);
    await expect(command(fail)).rejects.toMatchObject({ failureType: 'SHORTCIRCUIT' });
  });

  test.each([
    ['an async function', perform, {}],
    ['executionType', () => perform(), { executionType: 'ASYNCHRONOUS' }],
  ])('%s makes a promise of a first call that is refused', async (_, body, options) => {
    const command = defineCommand(body, {
      commandKey: 'a',
      commandProperties: OPEN,
      fallback: () => 1,
      ...options,
    });
    await expect(command()).resolves.toBe(1);
  });

  test('with the kind unknown, a refused call answers as its fallback does, or throws', async () => {
    const refused = (options) => defineCommand(fail, { commandProperties: OPEN, ...options })();
    expect(refused({ fallback: () => 1 })).toBe(1);
    await expect(refused({ fallback: async () => 1 })).resolves.toBe(1);
    expect(thrownBy(refused).failureType).toBe('SHORTCIRCUIT');
  });

  test('a synchronous body that overruns the timeout has timed out when it returns', () => {
    const command = defineCommand(() => vi.advanceTimersByTime(50), { commandKey: 'a', timeout: 10 });
    expect(thrownBy(command).failureType).toBe('TIMEOUT');
    expect(countsOf('a')).toEqual({ TIMEOUT: 1, FALLBACK_MISSING: 1, EXCEPTION_THROWN: 1 });
  });

  test('a synchronous call cannot queue', () => {
    const pool = { threadPoolKey: 'pool', threadPoolProperties: { coreSize: 1, maxQueueSize: 5 } };
    watch(defineCommand(perform, pool)(never));
    expect(thrownBy(defineCommand(fail, pool)).failureType).toBe('REJECTED_THREAD_EXECUTION');
  });
});

describe('errors', () => {
  const fromBody = new Error('body');
  const fromFallback = new Error('fallback');

  test("the caller gets the body's error, or the fallback's if that failed too", async () => {
    await expect(defineCommand(perform)(rejecting(fromBody))).rejects.toBe(fromBody);
    await expect(defineCommand(perform, { fallback: rejecting(fromFallback) })(fail)).rejects.toBe(
      fromFallback,
    );
  });

  test.each([[true], [['RUNTIME_EXCEPTION']]])(
    'raiseHystrixExceptions: %j wraps it',
    async (raiseHystrixExceptions) => {
      const { error } = await outcomeOf(
        defineCommand(perform, { raiseHystrixExceptions })(rejecting(fromBody)),
      );
      expect(error).toBeInstanceOf(HystrixRuntimeException);
      expect(error).toMatchObject({
        failureType: 'COMMAND_EXCEPTION',
        commandKey: 'perform',
        cause: fromBody,
      });
    },
  );

  test.each([
    ['TIMEOUT', 'timeoutInMilliseconds', {}],
    ['SHORTCIRCUIT', 'circuitBreaker.forceOpen', { commandProperties: OPEN }],
    ['REJECTED_THREAD_EXECUTION', 'coreSize', { threadPoolProperties: { coreSize: 1 } }],
    [
      'REJECTED_SEMAPHORE_EXECUTION',
      'execution.isolation.semaphore.maxConcurrentRequests',
      {
        commandProperties: {
          'execution.isolation.strategy': 'SEMAPHORE',
          'execution.isolation.semaphore.maxConcurrentRequests': 1,
        },
      },
    ],
  ])('%s reaches the fallback and the caller, and names %s', async (failureType, property, options) => {
    const fallback = vi.fn(rejecting(fromFallback));
    const command = defineCommand(async () => never(), { commandKey: 'getUser', fallback, ...options });
    watch(command());
    const { error } = await outcomeOf(command());
    for (const exception of [error, fallback.mock.lastCall[0]]) {
      expect(exception).toBeInstanceOf(HystrixRuntimeException);
      expect(exception).toMatchObject({
        name: 'HystrixRuntimeException',
        failureType,
        commandKey: 'getUser',
      });
      expect(exception.message).toContain('getUser');
      expect(exception.message).toContain(property);
    }
    expect(error.fallbackException).toBe(fromFallback);
  });

  test("a refused fallback names its limit and keeps the body's error", async () => {
    const limit = 'fallback.isolation.semaphore.maxConcurrentRequests';
    const command = defineCommand(perform, { commandProperties: { [limit]: 0 }, fallback: () => 1 });
    const { error } = await outcomeOf(command(rejecting(fromBody)));
    expect(error.cause).toBe(fromBody);
    expect(error.message).toContain(limit);
  });

  test('making a refusal leaves stack traces switched on', async () => {
    const before = Error.stackTraceLimit;
    await defineCommand(perform, { commandProperties: OPEN, fallback: () => 1 })();
    expect(Error.stackTraceLimit).toBe(before);
  });

  test('a fallback never hides a definition error', async () => {
    const mistake = new HystrixDefinitionException('wrong');
    await expect(defineCommand(perform, { fallback: () => 1 })(rejecting(mistake))).rejects.toBe(mistake);
    const timingOut = defineCommand(perform, { fallback: rejecting(mistake) });
    expect((await outcomeOf(timingOut(never))).error).toBe(mistake);
  });
});

describe('ignored errors', () => {
  class NotFound extends Error {}
  class UserNotFound extends NotFound {}
  const define = (ignoreExceptions) =>
    defineCommand(perform, { ignoreExceptions, raiseHystrixExceptions: true, fallback: () => 'fallback' });

  test.each([
    ['a listed class', new NotFound()],
    ['its subclass', new UserNotFound()],
    ['a match of a predicate', { status: 404 }],
    ['a bad request', new HystrixBadRequestException('bad')],
  ])('%s reaches the caller unwrapped, with no fallback', async (_, error) => {
    await expect(define([NotFound, (thrown) => thrown.status === 404])(rejecting(error))).rejects.toBe(error);
    expect(countsOf('perform')).toEqual({ BAD_REQUEST: 1, EXCEPTION_THROWN: 1 });
  });

  test('the parent of a listed class is a failure', async () => {
    expect(await define([UserNotFound])(rejecting(new NotFound()))).toBe('fallback');
  });

  test('a predicate that throws does not lose the call', async () => {
    const command = define([(thrown) => thrown.response.status === 404]);
    expect(await outcomeOf(command(fail))).toEqual({ value: 'fallback' });
  });

  test("a bad request's cause reaches the caller", async () => {
    const cause = new NotFound();
    await expect(define([])(rejecting(new HystrixBadRequestException('bad', { cause })))).rejects.toBe(cause);
  });
});

describe('a wrong definition', () => {
  test.each([
    [{ fallbak: () => 1 }, /fallbak.*fallback/],
    [{ fallback: 'guest' }, /fallback.*function/],
    [{ cacheKey: 'id' }, /cacheKey.*function/],
    [{ commandKey: 7 }, /commandKey/],
    [{ timeout: -1 }, /timeout/],
    [{ ignoreExceptions: ['NotFound'] }, /ignoreExceptions/],
    [{ raiseHystrixExceptions: ['ALL'] }, /RUNTIME_EXCEPTION/],
    [{ executionType: 'ASYNC' }, /ASYNCHRONOUS/],
  ])('%o is refused at once', (options, message) => {
    const error = thrownBy(() => defineCommand(perform, options));
    expect(error).toBeInstanceOf(HystrixDefinitionException);
    expect(error.message).toMatch(message);
    expect(error.message).toContain('perform');
  });

  test('a body that is no function is refused', () => {
    expect(() => defineCommand(undefined, { commandKey: 'a' })).toThrow(HystrixDefinitionException);
  });
});
