import type { CallRecord } from '../call/call-record.js';
import type { Identity } from '../command/identity.js';

/** What a call's record does not tell of its end. */
export interface CallEnd {
  /** Milliseconds from the call to its answer. */
  readonly duration: number;
  /** How often the body ran. */
  readonly attempts: number;
  readonly fallbackFailure: { readonly error: unknown } | undefined;
}

export interface CallWatch {
  /** Runs users' code: the body, the fallback, or the reading of a stream from either. */
  around<Result>(task: () => Result): Result;
  /** Called once. A call that is not answered by then has withdrawn, and will start over as a stream. */
  end(ending: CallEnd): void;
}

export interface BatchWatch {
  /** Called in the async context of each caller. */
  joined(): void;
  around(load: () => Promise<unknown>): Promise<unknown>;
}

/** Follows calls for monitoring. Neither it nor its watches may throw, except to pass on a task's error. */
export interface Watcher {
  /** Called in the caller's async context, as are the others. */
  watchCall(call: CallRecord): CallWatch;
  /** Gives what to call when the hit has its answer, which may be never. */
  watchHit(hit: CallRecord): (() => void) | undefined;
  watchBatch(collapser: Identity, loadsByCommand: boolean): BatchWatch | undefined;
}
