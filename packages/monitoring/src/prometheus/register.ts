import { checkOptions, HystrixDefinitionException, refuseOption, requirePeer } from '@hystrix-ts/core';
import type * as PromClient from 'prom-client';
import { guarded } from '../guard.js';
import { someBuckets } from '../metrics/buckets.js';
import { DURATION, METRICS } from '../metrics/catalogue.js';
import { Ledger } from '../metrics/ledger.js';
import { onLatency } from '../watching.js';
import { collector, nameOf } from './collector.js';

/** A `Registry` of prom-client. */
export interface MetricsRegistry {
  registerMetric(metric: never): void;
  getSingleMetric(name: string): unknown;
  removeSingleMetric(name: string): void;
}

export interface PrometheusOptions {
  /** The upper bounds of the latency histogram, in seconds. The default runs from 0.005 to 10. */
  readonly buckets?: readonly number[];
}

const OWNER = 'registerHystrixMetrics';
const DURATION_NAME = `${DURATION.name.replaceAll('.', '_')}_seconds`;

const registrations = new WeakMap<MetricsRegistry, () => void>();

function checkRegistry(registry: MetricsRegistry): void {
  if (typeof registry?.registerMetric !== 'function')
    refuseOption(registry, 'the first argument', OWNER, 'a Registry of prom-client');
  const taken = [...METRICS.map(nameOf), DURATION_NAME].find((name) => registry.getSingleMetric(name));
  if (taken === undefined) return;
  throw new HystrixDefinitionException(
    `${OWNER}: this registry already has ${taken}. Register once, or first call the function that was returned.`,
  );
}

/** Puts the metrics of every command on a registry, by default the global one. Returns the function that removes them. */
export function registerHystrixMetrics(registry?: MetricsRegistry, options?: PrometheusOptions): () => void {
  const client = requirePeer<typeof PromClient>('prom-client', 'hystrix-ts/prometheus');
  const target: MetricsRegistry = registry === undefined ? client.register : registry;
  const { buckets = DURATION.buckets } = checkOptions(options, { buckets: someBuckets }, OWNER);
  checkRegistry(target);
  // One that was cleared has lost our metrics without a word.
  registrations.get(target)?.();

  const ledger = new Ledger();
  const { help, labelNames } = DURATION;
  const histogram = new client.Histogram({
    name: DURATION_NAME,
    help,
    labelNames,
    buckets: [...buckets],
    registers: [],
  });
  // By the names that they have now: an OpenMetrics registry renames its counters.
  const metrics = new Map<string, PromClient.Metric>([
    ...METRICS.map((metric) => [nameOf(metric), collector(client, metric, ledger)] as const),
    [DURATION_NAME, histogram],
  ]);
  for (const metric of metrics.values()) target.registerMetric(metric as never);
  const stopListening = onLatency((state, seconds) => {
    if (seconds !== undefined)
      guarded('prom-client', () => histogram.observe(ledger.labelsOf(state), seconds));
  });

  function unregister(): void {
    stopListening();
    ledger.close();
    for (const [name, metric] of metrics)
      if (target.getSingleMetric(name) === metric) target.removeSingleMetric(name);
  }
  registrations.set(target, unregister);
  return unregister;
}
