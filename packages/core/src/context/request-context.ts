import { AsyncLocalStorage } from 'node:async_hooks';
import type { Shelves } from '../cache/shelves.js';
import type { HystrixEvent } from '../metrics/events.js';
import { isThenable } from '../support/functions.js';

/** One call in a request's log. `events` and `duration` are final once the call has answered. */
export interface RequestLogEntry {
  commandKey: string;
  groupKey: string;
  events: readonly HystrixEvent[];
  isResponseFromCache: boolean;
  /** Milliseconds from the call to its answer. */
  duration: number;
}

export const LOG_LIMIT = 1000;

/** The scope of the request cache and the request log. */
export interface HystrixRequestContext {
  /** The request's first 1,000 calls, in the order in which they began. */
  readonly log: readonly Readonly<RequestLogEntry>[];
  /** Ends the context and drops its cache. Work that is still running goes on uncached. */
  shutdown(): void;
  [Symbol.dispose](): void;
}

const storage = new AsyncLocalStorage<RequestContext | undefined>();
/** Spares programs that never open a context the look-up. */
let isUsed = false;

export class RequestContext implements HystrixRequestContext {
  readonly log: RequestLogEntry[] = [];
  shelves: Shelves | undefined = undefined;
  isOpen = true;
  /** The `run` around this context. Removals reach it too, and it resumes when an unscoped context ends. */
  outer: RequestContext | undefined;

  /** A scoped context covers a callback; an unscoped one covers whatever follows its opening. */
  constructor(private readonly isScoped: boolean) {
    const around = currentContext();
    // An unscoped context leaks into its opener's caller, so the one that is current may be a stranger's.
    this.outer = around?.isScoped === false ? around.outer : around;
    isUsed = true;
  }

  enter<Result>(task: () => Result): Result {
    return storage.run(this, task);
  }

  shutdown(): void {
    this.isOpen = false;
    this.shelves = undefined;
    if (this.isScoped) this.outer = undefined;
  }

  [Symbol.dispose](): void {
    this.shutdown();
  }
}

export function currentContext(): RequestContext | undefined {
  const context = isUsed ? storage.getStore() : undefined;
  if (context === undefined || context.isOpen) return context;
  return context.outer?.isOpen ? context.outer : undefined;
}

/** Whether the running code is the tail of a request that has ended, which is nobody's mistake. */
export function hasOutlivedContext(): boolean {
  return storage.getStore()?.isOpen === false;
}

export function withoutContext<Result>(task: () => Result): Result {
  return isUsed ? storage.run(undefined, task) : task();
}

export const HystrixRequestContext = {
  /** Runs `task` in a new context, which ends when the task's result settles. Returns that result. */
  run<Result>(task: () => Result): Result {
    const context = new RequestContext(true);
    let isPending = false;
    try {
      return context.enter(() => {
        const result = task();
        if (!isThenable(result)) return result;
        isPending = true;
        return Promise.resolve(result).finally(() => context.shutdown()) as Result;
      });
    } finally {
      if (!isPending) context.shutdown();
    }
  },

  /** Opens a context for the code that follows. End it with `shutdown()` or `using`. */
  initializeContext(): HystrixRequestContext {
    const context = new RequestContext(false);
    storage.enterWith(context);
    return context;
  },

  current(): HystrixRequestContext | undefined {
    return currentContext();
  },
};
