import { ignore } from './listeners.js';

/** One run of `task` is under way at a time, and all who ask meanwhile share the next. It is safe not to await it. */
export function oneAtATime<Result>(task: () => Promise<Result>): () => Promise<Result> {
  let running: Promise<unknown> = Promise.resolve();
  let waiting: Promise<Result> | undefined;
  return () => {
    if (waiting === undefined) {
      waiting = running.then(() => {
        waiting = undefined;
        return task();
      });
      running = waiting.catch(ignore);
    }
    return waiting;
  };
}
