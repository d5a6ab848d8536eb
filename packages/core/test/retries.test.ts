import { defineCommand, HystrixBadRequestException, HystrixDefinitionException } from 'hystrix-ts/core';
import { describe, expect, it, vi } from 'vitest';
import {
  configure,
  countsOf,
  elapse,
  fail,
  never,
  outcomeOf,
  statusOf,
  TOUCHY,
  useFreshEngine,
  warnings,
  watch,
} from './support/harness.js';

useFreshEngine();

/** A command that runs the task it is given, and the times at which its attempts began. */
function command(options) {
  const start = Date.now();
  const attempts = [];
  const body = async (task, _signal) => (attempts.push(Date.now() - start), task(attempts.length));
  return { attempts, call: defineCommand(body, { commandKey: 'call', ...options }) };
}

const failUntil = (last) => (attempt) => (attempt < last ? fail() : 'value');

describe('retry', () => {
  it('makes three attempts, gives the last error, and counts one failure', async () => {
    const { call } = command({ retry: {} });
    expect(await outcomeOf(call((attempt) => Promise.reject(attempt)))).toEqual({ error: 3 });
    expect(countsOf('call')).toEqual({ FAILURE: 1, FALLBACK_MISSING: 1, EXCEPTION_THROWN: 1 });
  });

  it.each([
    [0, [50, 100, 200, 400, 800, 1600, 3200, 6400, 10_000]],
    [0.8, [30, 60, 120, 240, 480, 960, 1920, 3840, 6000]],
  ])('doubles its wait up to 10 s, less a random part (%d)', async (random, waits) => {
    vi.spyOn(Math, 'random').mockReturnValue(random);
    const { call, attempts } = command({ timeout: 60_000, retry: { attempts: 10 } });
    await outcomeOf(call(fail));
    expect(attempts.slice(1).map((time, index) => time - attempts[index])).toEqual(waits);
  });

  it('tells backoff and when of the error and the attempt', async () => {
    const backoff = vi.fn((attempt) => attempt * 10);
    const when = vi.fn((error) => error !== 'e3');
    const { call, attempts } = command({ retry: { attempts: 9, backoff, when } });
    expect(await outcomeOf(call((attempt) => Promise.reject(`e${attempt}`)))).toEqual({ error: 'e3' });
    expect(attempts).toEqual([0, 10, 30]);
    expect(backoff).toHaveBeenLastCalledWith(2, 'e2');
    expect(when).toHaveBeenLastCalledWith('e3', 3);
  });

  it.each([100, 125])(
    'stays inside the timeout with a backoff of %d, and frees its slot',
    async (backoff) => {
      const { call, attempts } = command({
        timeout: 250,
        retry: { attempts: 9, backoff },
        threadPoolProperties: { coreSize: 1 },
      });
      expect((await outcomeOf(call(fail))).error.failureType).toBe('TIMEOUT');
      expect(attempts.at(-1)).toBeLessThan(250);
      expect(await call(() => 'value')).toBe('value');
    },
  );

  it('starts no attempt when a stall has carried the wait past the deadline', async () => {
    const { call, attempts } = command({ timeout: 250, retry: { backoff: 100 } });
    const outcome = watch(call(fail));
    await elapse(50);
    vi.setSystemTime(Date.now() + 1000);
    await elapse(50);
    expect([attempts, outcome.error.failureType]).toEqual([[0], 'TIMEOUT']);
  });

  it('does not follow an attempt that fails after the timeout', async () => {
    const { call, attempts } = command({ timeout: 50, retry: { backoff: 0 } });
    watch(call(() => new Promise((_, reject) => setTimeout(reject, 60))));
    await elapse(500);
    expect(attempts).toEqual([0]);
  });

  it.each([new RangeError('ignored'), new HystrixBadRequestException('bad')])(
    'stops at %s',
    async (error) => {
      const { call, attempts } = command({ retry: {}, ignoreExceptions: [RangeError] });
      expect(await outcomeOf(call((attempt) => (attempt < 2 ? fail() : Promise.reject(error))))).toEqual({
        error,
      });
      expect(attempts).toHaveLength(2);
    },
  );

  it.each([
    ['is cancelled', 'changed my mind', { CANCELLED: 1 }],
    ["fails, if the caller's own timeout fired,", new DOMException('slow', 'TimeoutError'), { FAILURE: 1 }],
  ])('%s as soon as the caller aborts during a wait', async (_, reason, counts) => {
    const { call, attempts } = command({ retry: { backoff: 500 } });
    const controller = new AbortController();
    const outcome = watch(call(fail, controller.signal));
    await elapse(10);
    controller.abort(reason);
    await elapse(0);
    expect(outcome.error).toEqual(counts.CANCELLED ? reason : new Error('boom'));
    expect(countsOf('call')).toMatchObject(counts);
    await elapse(2000);
    expect(attempts).toEqual([0]);
  });

  it('stops when the circuit opens, and gives a trial one attempt', async () => {
    const { call } = command({
      commandProperties: TOUCHY,
      retry: { backoff: 100, when: (error) => error !== 'fatal' },
    });
    const task = vi.fn(fail);
    const waiting = watch(call(task));
    await Promise.allSettled([1, 2].map(() => call(() => Promise.reject('fatal'))));
    await elapse(1000);
    expect([task.mock.calls.length, waiting.error.message]).toEqual([1, 'boom']);
    await outcomeOf(call(task));
    expect([task.mock.calls.length, statusOf('call').circuit]).toEqual([2, 'OPEN']);
  });

  it.each([
    ['failures', (call) => Promise.allSettled([1, 2].map(() => call(() => Promise.reject('fatal'))))],
    ['configuration', () => configure('command', 'call', { 'circuitBreaker.forceOpen': true })],
  ])('ends its wait as soon as its circuit is opened by %s', async (_, open) => {
    const { call } = command({
      commandProperties: TOUCHY,
      partitionKey: () => 'tenant',
      retry: { backoff: 5000, when: (error) => error !== 'fatal' },
    });
    const waiting = watch(call(fail));
    await elapse(10);
    configure('command', 'other', { 'circuitBreaker.forceOpen': true });
    await elapse(0);
    expect(waiting).toEqual({});
    await open(call);
    await elapse(0);
    expect([waiting.error?.message, vi.getTimerCount()]).toEqual(['boom', 0]);
  });

  it('repeats a synchronous function without waiting', () => {
    const body = vi.fn(() => failUntil(3)(body.mock.calls.length));
    expect(defineCommand(body, { retry: { backoff: 500 } })()).toBe('value');
  });

  it.each([
    [{ when: fail }, 1],
    [{ when: async () => fail() }, 1],
    [{ backoff: fail }, 3],
    [{ backoff: async () => fail() }, 3],
    [{ backoff: () => NaN }, 3],
  ])("warns once of a broken %o, and keeps the body's error", async (retry, count) => {
    const { call, attempts } = command({ retry });
    expect(await outcomeOf(call(() => Promise.reject('own')))).toEqual({ error: 'own' });
    expect(attempts).toHaveLength(count);
    expect(warnings()).toEqual([expect.stringContaining(`call: retry.${Object.keys(retry)}`)]);
  });

  it.each([
    3,
    { attempts: 0 },
    { attempts: 101 },
    { attempts: 1.5 },
    { backoff: -1 },
    { when: true },
    { attempt: 2 },
  ])('refuses %o', (retry) => expect(() => command({ retry })).toThrow(HystrixDefinitionException));
});

describe('isFailure', () => {
  const isFailure = ({ status }) => status >= 500;
  const unavailable = { status: 503 };

  it('counts against the circuit, and with no fallback the caller gets the result', async () => {
    const { call } = command({ isFailure, commandProperties: TOUCHY, raiseHystrixExceptions: true });
    await call(() => ({ status: 404 }));
    expect(await call(() => unavailable)).toBe(unavailable);
    expect(countsOf('call')).toEqual({ SUCCESS: 1, FAILURE: 1, FALLBACK_MISSING: 1 });
    expect(statusOf('call').circuit).toBe('OPEN');
  });

  it('gives the fallback the result as a cause, whatever is ignored', async () => {
    const { call } = command({
      isFailure,
      ignoreExceptions: [Error],
      fallback: (_task, _signal, error) => error,
    });
    expect(await call(() => unavailable)).toMatchObject({
      failureType: 'COMMAND_EXCEPTION',
      cause: unavailable,
    });
  });

  it('judges a synchronous result, and a falsy one', () => {
    const call = defineCommand((value) => value, { isFailure: (value) => !value, commandKey: 'call' });
    expect([undefined, 0, 1].map((value) => call(value))).toEqual([undefined, 0, 1]);
    expect(countsOf('call')).toMatchObject({ FAILURE: 2, SUCCESS: 1 });
  });

  it.each([
    ['a good result', () => ({ status: 200 }), { value: { status: 200 } }],
    ['a refused result', () => ({ status: 502 }), { value: { status: 502 } }],
    ['an error', () => Promise.reject('reset'), { error: 'reset' }],
    ['a timeout', never, { error: expect.objectContaining({ failureType: 'TIMEOUT' }) }],
  ])('is retried, and the caller hears of the last attempt: %s', async (_, second, expected) => {
    const when = (error) => error.cause === unavailable;
    const { call } = command({ isFailure, retry: { attempts: 2, when } });
    expect(await outcomeOf(call((attempt) => (attempt === 1 ? unavailable : second())))).toEqual(expected);
  });

  it('fails the call if it throws', async () => {
    const { call } = command({ isFailure });
    await expect(call(() => undefined)).rejects.toThrow(TypeError);
    expect(countsOf('call').FAILURE).toBe(1);
  });

  it('must be synchronous, and no fallback hides that', async () => {
    const { call } = command({ isFailure: async () => fail(), fallback: () => 'fallback' });
    await expect(call(() => 1)).rejects.toThrow('call: isFailure gave a promise');
  });
});
