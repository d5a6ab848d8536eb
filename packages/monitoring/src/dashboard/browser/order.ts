import { HEALTHS, percentile, type Row } from '../report.js';

type Comparison = (a: Row, b: Row) => number;

const NAMES = new Intl.Collator('en', { numeric: true });

const byName: Comparison = (a, b) => NAMES.compare(a.name, b.name);

function highestFirst(...measures: ((row: Row) => number)[]): Comparison {
  return (a, b) => {
    for (const measure of measures) if (measure(a) !== measure(b)) return measure(b) - measure(a);
    return byName(a, b);
  };
}

export const ORDERS = {
  worst: {
    label: 'Worst first',
    // In coarse steps, or the cards would trade places every second.
    compare: highestFirst(
      (row) => -HEALTHS.indexOf(row.health),
      (row) => row.openHosts / row.hosts,
      (row) => (row.health === 'open' ? 0 : Math.round((row.errorRate ?? 0) / 5)),
      (row) => Math.floor(Math.log10(row.badRate + 0.1)),
    ),
  },
  errors: { label: 'Error rate', compare: highestFirst((row) => row.errorRate ?? -1) },
  traffic: { label: 'Traffic', compare: highestFirst((row) => row.rate) },
  latency: { label: 'Latency (p99)', compare: highestFirst((row) => percentile(row.percentiles, 99) ?? -1) },
  name: { label: 'Name', compare: byName },
} satisfies Record<string, { label: string; compare: Comparison }>;

export type Order = keyof typeof ORDERS;
