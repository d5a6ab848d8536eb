import { getEventListeners } from 'node:events';
import { currentCommand } from 'hystrix-ts/ambient';
import { defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import {
  configure,
  countsOf,
  elapse,
  fail,
  flush,
  listen,
  never,
  outcomeOf,
  perform,
  sleep,
  statusOf,
  useFreshEngine,
  watch,
} from './support/harness.js';

useFreshEngine();

const reason = new Error('The user left.');
const ONE_AT_A_TIME = { threadPoolProperties: { coreSize: 1, maxQueueSize: 1 } };
let caller;
beforeEach(() => void (caller = new AbortController()));

function define(options = {}) {
  configure('command', 'get', { 'circuitBreaker.requestVolumeThreshold': 1 });
  return defineCommand(perform, { commandKey: 'get', fallback: () => 'fallback', ...options });
}

/** Like many clients, fails with an error of its own when the caller aborts. */
const request = () => sleep(500, caller.signal).catch(fail);

test.each([
  ['an argument', () => caller.signal],
  ["an argument's signal", () => ({ signal: caller.signal })],
])(
  "an abort through %s gives the caller's reason, with no fallback and no harm to health",
  async (_, argument) => {
    const heard = listen('command');
    const call = watch(define()(request, argument()));
    caller.abort(reason);
    await elapse(5000);
    expect(call.error).toBe(reason);
    expect(heard).toMatchObject([{ events: ['CANCELLED'] }]);
    expect(statusOf('get')).toMatchObject({
      circuit: 'CLOSED',
      counts: { CANCELLED: 1, FAILURE: 0, TIMEOUT: 0 },
    });
  },
);

test('an abort whose reason is a TimeoutError is a failure', async () => {
  const call = define()(request, caller.signal);
  caller.abort(new DOMException('Too slow.', 'TimeoutError'));
  expect(await call).toBe('fallback');
  expect(countsOf('get')).toEqual({ FAILURE: 1, FALLBACK_SUCCESS: 1 });
});

test('a failure is a failure while the signal has not aborted', async () => {
  expect(await define()(fail, caller.signal)).toBe('fallback');
});

test('any of several signals cancels', async () => {
  const call = define()(request, new AbortController().signal, caller.signal);
  caller.abort(reason);
  await expect(call).rejects.toBe(reason);
});

test('a look-alike of a signal does not cancel', async () => {
  expect(await define()(fail, { signal: 'SIGTERM', aborted: true })).toBe('fallback');
});

test('a body that succeeds in spite of the abort is a success', async () => {
  const call = define()(() => sleep(50).then(() => currentCommand().signal.aborted), caller.signal);
  caller.abort(reason);
  expect(await outcomeOf(call)).toEqual({ value: false });
  expect(countsOf('get')).toEqual({ SUCCESS: 1 });
});

test('a queued call leaves the queue, and its body never runs', async () => {
  const command = define(ONE_AT_A_TIME);
  const task = vi.fn();
  watch(command(() => sleep(100)));
  const queued = watch(command(task, caller.signal));
  caller.abort(reason);
  await flush();
  expect(queued.error).toBe(reason);
  expect(await outcomeOf(command())).toEqual({ value: 'value' });
  expect(task).not.toHaveBeenCalled();
});

test('a cancelled call is not cached, and those who shared it run again', async () => {
  const command = define({ cacheKey: () => 'key' });
  const task = vi.fn(() => 'fresh');
  await HystrixRequestContext.run(async () => {
    const calls = [command(request, caller.signal), command(task), command(task)].map(watch);
    caller.abort(reason);
    await flush();
    expect(calls).toEqual([{ error: reason }, { value: 'fresh' }, { value: 'fresh' }]);
    expect(HystrixRequestContext.current().log.map(({ events }) => events)).toEqual([
      ['CANCELLED'],
      ['SUCCESS'],
      ['SUCCESS', 'RESPONSE_FROM_CACHE'],
    ]);
    expect(countsOf('get')).toEqual({
      CANCELLED: 1,
      EXCEPTION_THROWN: 1,
      SUCCESS: 1,
      RESPONSE_FROM_CACHE: 1,
    });
    expect(await command(task)).toBe('fresh');
  });
  expect(task).toHaveBeenCalledOnce();
});

describe('with interruptOnFutureCancel', () => {
  const interrupting = { commandProperties: { interruptOnCancel: true }, ...ONE_AT_A_TIME };

  test("the call ends at once, and its signal aborts with the caller's reason", async () => {
    let signal;
    const call = watch(
      define(interrupting)(() => ((signal = currentCommand().signal), never()), caller.signal),
    );
    caller.abort(reason);
    await flush();
    expect(call.error).toBe(reason);
    expect(signal.reason).toBe(reason);
  });

  test('a signal that has already aborted ends the call too', async () => {
    caller.abort(reason);
    const call = watch(define(interrupting)(never, caller.signal));
    await flush();
    expect(call.error).toBe(reason);
  });

  test('the body keeps its pool slot until it settles', async () => {
    const command = define(interrupting);
    watch(command(() => sleep(100), caller.signal));
    caller.abort(reason);
    const next = watch(command());
    await elapse(99);
    expect(next).toEqual({});
    await elapse(1);
    expect(next).toEqual({ value: 'value' });
  });

  test('no listener stays on a long-lived signal, whatever the outcome', async () => {
    const command = define(interrupting);
    await outcomeOf(Promise.all([() => sleep(10), never, fail].map((task) => command(task, caller.signal))));
    expect(getEventListeners(caller.signal, 'abort')).toEqual([]);
  });
});
