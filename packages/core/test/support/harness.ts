import { readFileSync } from 'node:fs';
import { setImmediate as realImmediate } from 'node:timers';
import { Hystrix } from 'hystrix-ts/core';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';

const nextTurn = realImmediate;

/** Gives each test of the file a reset engine, fake time, and warnings that are kept instead of printed. */
export function useFreshEngine() {
  beforeEach(() => {
    vi.useFakeTimers();
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    Hystrix.reset();
  });
  afterEach(() => {
    vi.useRealTimers();
    vi.restoreAllMocks();
  });
}

export function recorded(name) {
  return JSON.parse(readFileSync(new URL(`../recorded/${name}.json`, import.meta.url), 'utf8'));
}

export function warnings() {
  const { calls } = vi.mocked(process.emitWarning).mock;
  return calls.filter(([, type]) => type === 'HystrixWarning').map(([message]) => message);
}

/** Lets ticks and promise jobs run out while no fake time passes. */
export function flush() {
  return new Promise((resolve) => nextTurn(resolve));
}

export async function elapse(ms) {
  await vi.advanceTimersByTimeAsync(ms);
  await flush();
}

/** Waits on fake time, and rejects early if the signal aborts. */
export function sleep(ms, signal = undefined) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const timer = setTimeout(resolve, ms);
    signal?.addEventListener('abort', () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}

export function never() {
  return new Promise(() => {});
}

export function deferred() {
  const controls = {};
  controls.promise = new Promise((resolve, reject) => Object.assign(controls, { resolve, reject }));
  return controls;
}

/** A view of a promise that can be read without waiting: `{}`, then `{ value }` or `{ error }`. */
export function watch(promise) {
  const outcome = {};
  promise.then(
    (value) => (outcome.value = value),
    (error) => (outcome.error = error),
  );
  return outcome;
}

/** Moves fake time, timer by timer, until the promise settles. Gives `{ value }` or `{ error }`. */
export async function outcomeOf(promise) {
  const outcome = watch(promise);
  for (await flush(); Object.keys(outcome).length === 0; await flush()) {
    if (vi.getTimerCount() === 0)
      throw new Error('The promise is pending, and no timer is left to settle it.');
    await vi.advanceTimersToNextTimerAsync();
  }
  return outcome;
}

export function thrownBy(task) {
  try {
    task();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

export function statusOf(commandKey) {
  return Hystrix.commands().find((command) => command.commandKey === commandKey);
}

/** The rolling counts that are not zero. */
export function countsOf(commandKey) {
  return Object.fromEntries(Object.entries(statusOf(commandKey).counts).filter(([, count]) => count > 0));
}

/** The list to which the events of this type are added until the test ends. */
export function listen(type) {
  const heard = [];
  onTestFinished(Hystrix.on(type, (event) => heard.push(event)));
  return heard;
}

export function configure(kind, key, properties) {
  const entries = Object.entries(properties).map(([name, value]) => [
    `hystrix.${kind}.${key}.${name}`,
    value,
  ]);
  Hystrix.configure(Object.fromEntries(entries));
}

/** A body that does whatever its caller passes in. */
export async function perform(task = () => 'value') {
  return task();
}

export function fail() {
  throw new Error('boom');
}

/** Command properties under which two failures open the circuit for a second. */
export const TOUCHY = {
  'circuitBreaker.requestVolumeThreshold': 2,
  'circuitBreaker.sleepWindowInMilliseconds': 1000,
};
