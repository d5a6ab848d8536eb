import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { defineCommand } from 'hystrix-ts/core';
import { isObservable, Observable } from 'rxjs';
import { flush, never, sleep } from '../support/harness.js';

export const LIMIT = 'execution.isolation.semaphore.maxConcurrentRequests';
export const ONE_SLOT = { [LIMIT]: 1 };
export const boom = new Error('boom');
export const STALL = Symbol('stall');

/** A number waits, an error is thrown, `STALL` never goes on, a function is called, and the rest are values. */
async function* act(steps) {
  for (const step of steps) {
    if (typeof step === 'number') await sleep(step);
    else if (step === STALL) await never();
    else if (step instanceof Error) throw step;
    else yield typeof step === 'function' ? step() : step;
  }
}

/** Each kind of stream, acting out its steps and calling `onClose` when it is over or told to stop. */
export const KINDS = {
  generator: {
    executionType: 'ITERABLE',
    async *make(steps, onClose = () => {}) {
      try {
        yield* act(steps);
      } finally {
        onClose();
      }
    },
  },
  'hand-made iterable': {
    executionType: 'ITERABLE',
    make: (steps, onClose = () => {}) => ({
      [Symbol.asyncIterator]() {
        const inner = act(steps);
        return { next: () => inner.next(), return: () => (onClose(), { done: true }) };
      },
    }),
  },
  Observable: {
    executionType: 'OBSERVABLE',
    make: (steps, onClose = () => {}) =>
      new Observable((subscriber) => {
        void (async () => {
          for await (const value of act(steps)) subscriber.next(value);
          subscriber.complete();
        })().catch((error) => subscriber.error(error));
        return onClose;
      }),
  },
};

/** The command `feed`, which acts out the steps that it is given. */
export function feedOf({ make, executionType }, options = {}) {
  const feed = defineCommand(
    (steps, _extra) => {
      feed.runs++;
      return make(steps, () => void feed.closed++);
    },
    { commandKey: 'feed', executionType, timeout: 100, ...options },
  );
  return Object.assign(feed, { runs: 0, closed: 0 });
}

/** Reads either kind of stream. `seen` gets each value, and then 'complete' or the error. */
export function read(stream, onValue = () => {}) {
  const seen = [];
  const next = (value) => (seen.push(value), onValue(value));
  const [error, complete] = [(thrown) => seen.push(thrown), () => seen.push('complete')];
  if (isObservable(stream)) {
    const subscription = stream.subscribe({ next, error, complete });
    return { seen, leave: () => subscription.unsubscribe() };
  }
  let hasLeft = false;
  const iterator = stream[Symbol.asyncIterator]();
  void (async () => {
    for await (const value of iterator) next(value);
  })().then(() => hasLeft || complete(), error);
  return { seen, leave: () => ((hasLeft = true), void iterator.return()) };
}

export async function collectGarbageUntil(isDone) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  for (let round = 0; round < 20 && !isDone(); round++) {
    await flush();
    collect();
    await flush();
  }
}
