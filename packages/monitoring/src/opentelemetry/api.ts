import type * as OpenTelemetry from '@opentelemetry/api';
import { guarded } from '../guard.js';

/** Before version 1.3 it has no metrics. */
export type Api = Omit<typeof OpenTelemetry, 'metrics'> & { readonly metrics?: OpenTelemetry.MetricsAPI };

/** The name of our tracer and our meter. */
export const SCOPE = 'hystrix-ts';

export function safely<Result>(task: () => Result): Result | undefined {
  return guarded('OpenTelemetry', task);
}

/** Runs the task exactly once and gives its outcome, whatever the context manager does. */
export function runIn<Result>(
  api: Api,
  context: OpenTelemetry.Context | undefined,
  task: () => Result,
): Result {
  let outcome: { readonly value: Result } | { readonly error: unknown } | undefined;
  const run = (): void => {
    try {
      outcome ??= { value: task() };
    } catch (error) {
      outcome = { error };
    }
  };
  if (context !== undefined) safely(() => api.context.with(context, run));
  run();
  if ('error' in outcome!) throw outcome.error;
  return outcome!.value;
}
