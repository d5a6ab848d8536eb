import type * as PromClient from 'prom-client';
import type { Metric } from '../metrics/catalogue.js';
import type { Ledger } from '../metrics/ledger.js';

export function nameOf({ name, kind }: Metric): string {
  return name.replaceAll('.', '_') + (kind === 'counter' ? '_total' : '');
}

/**
 * A counter or gauge that reads the engine on each scrape. It answers `get()` itself: filling it in
 * `collect()` would have prom-client check and hash every series, only to list them again.
 */
export function collector(client: typeof PromClient, metric: Metric, ledger: Ledger): PromClient.Metric {
  const Kind = metric.kind === 'counter' ? client.Counter : client.Gauge;
  const { help, labelNames } = metric;
  const empty = new Kind({ name: nameOf(metric), help, labelNames, registers: [] });
  const describe: () => object | Promise<object> = empty.get.bind(empty);
  const fill = (description: object): object => ({ ...description, values: ledger.samples(metric) });
  return Object.assign(empty, {
    get() {
      const description = describe();
      // Before version 13, a scrape is synchronous.
      return description instanceof Promise ? description.then(fill) : fill(description);
    },
  });
}
