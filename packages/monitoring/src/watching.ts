import { type CallRecord, type CommandState, hooks, type Watcher } from '@hystrix-ts/core';

/**
 * Hears the seconds from a call to its answer, and must not throw. There are none if the body never ran:
 * refusals take no time, and would make a failing dependency look fast.
 */
export type LatencyListener = (state: CommandState, seconds: number | undefined) => void;

const latencyListeners = new Set<LatencyListener>();
let tracer: Watcher | undefined;

const runPlainly = <Result>(task: () => Result): Result => task();

/** The engine has one hook, which Prometheus and OpenTelemetry share. */
const watcher: Watcher = {
  watchCall(call: CallRecord) {
    const traced = tracer?.watchCall(call);
    return {
      around: traced?.around ?? runPlainly,
      end(ending) {
        const seconds = call.isAnswered && ending.attempts > 0 ? ending.duration / 1000 : undefined;
        for (const listener of latencyListeners) listener(call.state, seconds);
        traced?.end(ending);
      },
    };
  },
  watchHit: (hit) => tracer?.watchHit(hit),
  watchBatch: (collapser, loadsByCommand) => tracer?.watchBatch(collapser, loadsByCommand),
};

function updateHook(): void {
  hooks.watcher = tracer !== undefined || latencyListeners.size > 0 ? watcher : undefined;
}

/** Returns the function that stops listening. */
export function onLatency(listener: LatencyListener): () => void {
  latencyListeners.add(listener);
  updateHook();
  return () => {
    latencyListeners.delete(listener);
    updateHook();
  };
}

export function isTraced(): boolean {
  return tracer !== undefined;
}

export function setTracer(next: Watcher | undefined): void {
  tracer = next;
  updateHook();
}
