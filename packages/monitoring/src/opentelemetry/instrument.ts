import {
  type Check,
  checkOptions,
  HystrixDefinitionException,
  refuseOption,
  requirePeer,
} from '@hystrix-ts/core';
import type { MeterProvider, Tracer, TracerProvider } from '@opentelemetry/api';
import { someBuckets } from '../metrics/buckets.js';
import { DURATION } from '../metrics/catalogue.js';
import { isTraced, onLatency, setTracer } from '../watching.js';
import { type Api, SCOPE } from './api.js';
import { Meters } from './meters.js';
import { Spans } from './spans.js';

export interface OpenTelemetryOptions {
  /** The default is the global one. */
  readonly tracerProvider?: { getTracer(name: string): unknown };
  /** The default is the global one. */
  readonly meterProvider?: { getMeter(name: string): unknown };
  /** The upper bounds of the latency histogram, in seconds. The default runs from 0.005 to 10. */
  readonly buckets?: readonly number[];
}

const OWNER = 'instrumentHystrix';

function aProvider<Provider>(method: keyof Provider & string): Check<Provider> {
  return (written, option, owner) =>
    typeof (written as Provider | null)?.[method] === 'function'
      ? (written as Provider)
      : refuseOption(written, option, owner, `an object with ${method}()`);
}

const CHECKS = {
  tracerProvider: aProvider<TracerProvider>('getTracer'),
  meterProvider: aProvider<MeterProvider>('getMeter'),
  buckets: someBuckets,
};

/** Gives each call a span, and reports the metrics of every command. Returns the function that stops both. */
export function instrumentHystrix(options?: OpenTelemetryOptions): () => void {
  const api = requirePeer<Api>('@opentelemetry/api', 'hystrix-ts/opentelemetry');
  const { tracerProvider, meterProvider, buckets = DURATION.buckets } = checkOptions(options, CHECKS, OWNER);
  if (isTraced()) {
    throw new HystrixDefinitionException(
      `${OWNER}: calls are already traced. Call it once, or first call the function that was returned.`,
    );
  }

  let known: { readonly provider: TracerProvider; readonly tracer: Tracer } | undefined;
  const currentTracer = (): Tracer => {
    const provider = tracerProvider ?? api.trace.getTracerProvider();
    if (known?.provider !== provider) known = { provider, tracer: provider.getTracer(SCOPE) };
    return known.tracer;
  };
  const meters = new Meters(() => meterProvider ?? api.metrics?.getMeterProvider(), buckets);
  const stopListening = onLatency((state, seconds) => meters.record(state, seconds));
  setTracer(new Spans(api, currentTracer));

  let isStopped = false;
  return () => {
    if (isStopped) return;
    isStopped = true;
    setTracer(undefined);
    stopListening();
    meters.close();
  };
}
