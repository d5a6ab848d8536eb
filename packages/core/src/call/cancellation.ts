import { isObject } from '../support/functions.js';

const NO_SIGNALS: readonly AbortSignal[] = [];

function signalOf(argument: unknown): AbortSignal | undefined {
  if (!isObject(argument)) return undefined;
  try {
    if (argument instanceof AbortSignal) return argument;
    const { signal } = argument as { signal?: unknown };
    return signal instanceof AbortSignal ? signal : undefined;
  } catch {
    // A getter or proxy that throws is no signal, and no reason to fail the call.
    return undefined;
  }
}

/** The signals with which the caller can cancel: arguments, and arguments' `signal` properties. */
export function signalsIn(args: readonly unknown[]): readonly AbortSignal[] {
  let signals = NO_SIGNALS;
  for (const argument of args) {
    const signal = signalOf(argument);
    if (signal !== undefined) signals = [...signals, signal];
  }
  return signals;
}

/** A signal that timed out says that the dependency was slow, which is a failure and no change of mind. */
export function isCancelled(signal: AbortSignal): boolean {
  return signal.aborted && (signal.reason as Partial<Error> | null | undefined)?.name !== 'TimeoutError';
}

type Watcher = (signal: AbortSignal) => void;

const watchersBySignal = new WeakMap<AbortSignal, Set<Watcher>>();

function tellWatchers(this: AbortSignal): void {
  for (const watcher of watchersBySignal.get(this) ?? []) watcher(this);
}

/**
 * Returns the function that stops watching. Calls that share a signal share one listener on it, since Node
 * warns of a leak at eleven and removes each in linear time.
 */
export function watchSignals(signals: readonly AbortSignal[], watcher: Watcher): () => void {
  for (const signal of signals) {
    let watchers = watchersBySignal.get(signal);
    if (watchers === undefined) {
      watchersBySignal.set(signal, (watchers = new Set()));
      signal.addEventListener('abort', tellWatchers);
    }
    watchers.add(watcher);
  }
  return () => {
    for (const signal of signals) {
      const watchers = watchersBySignal.get(signal);
      if (!watchers?.delete(watcher) || watchers.size > 0) continue;
      watchersBySignal.delete(signal);
      signal.removeEventListener('abort', tellWatchers);
    }
  };
}
