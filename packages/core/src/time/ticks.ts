import { AsyncResource } from 'node:async_hooks';

// Taken at import, because fake timers may replace it and a tick takes no time, fake or real.
const nextTick = process.nextTick.bind(process);
const resolved = Promise.resolve();
const outside = new AsyncResource('HystrixOutside');

/**
 * Runs `task` once the promise jobs now under way have run out, before any timer or I/O.
 * Ticks come before promise jobs unless they are queued from one, hence the detour.
 */
export function afterPromiseJobs(task: () => void): void {
  void resolved.then(() => nextTick(task));
}

/** Runs `task` in no caller's async context, so that what it starts neither sees nor retains one. */
export function outsideCallers<Result>(task: () => Result): Result {
  return outside.runInAsyncScope(task);
}
