import { AsyncResource } from 'node:async_hooks';

// Taken at import, because fake timers may replace it and a tick takes no time, fake or real. One that is
// already a fake, which has a `clock`, must not be kept: it never runs again once its test is over.
const nextTick: (task: () => void) => void =
  'clock' in process.nextTick ? (task) => process.nextTick(task) : process.nextTick.bind(process);
const resolved = Promise.resolve();

class Outside extends AsyncResource {
  /** Jest's `--detectOpenHandles` reports every lasting resource that does not deny holding the process. */
  hasRef(): boolean {
    return false;
  }
}

const outside = new Outside('HystrixOutside');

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
