import {
  type Circuit,
  type Count,
  type Counts,
  DEGRADED_FROM,
  FAILING_FROM,
  type Health,
  HEALTHS,
  keyOf,
  percentile,
  type Report,
  type Row,
  type Settings,
  type Share,
} from '../report.js';
import { hostsWith, mergeTallies } from './frame-fields.js';
import type { Reading } from './reading.js';
import { mergeSpreads } from './spread.js';

/** Commands, pools and collapsers together: of one instance, and on the page. */
export const MOST_ROWS = 3000;
const MOST_SHARES = 5;

/** One row's readings, by the place of their instance. */
type Parts = Map<number, Reading>;

const rounded = (value: number): number => Math.round(value * 100) / 100;

function errorRateOf(errors: number, judged: number): number | null {
  return judged > 0 ? rounded((errors * 100) / judged) : null;
}

function mergeCounts(readings: readonly Reading[]): Counts {
  const sums: Counts = {};
  for (const { counts } of readings) {
    for (const count of Object.keys(counts) as Count[]) sums[count] = (sums[count] ?? 0) + counts[count]!;
  }
  return sums;
}

function mergeSettings(readings: readonly Reading[]): Settings {
  if (readings.length === 1) return readings[0]!.settings;
  const merged: Settings = {};
  for (const { settings } of readings) {
    for (const name in settings)
      merged[name] ??= mergeTallies(readings.map((each) => each.settings[name] ?? []));
  }
  return merged;
}

export function circuitOf(
  settings: Settings,
  hosts: number,
  openHosts: number,
  isHalfOpen: boolean,
): Circuit {
  if (hostsWith(settings.circuitBreakerEnabled, 'false') === hosts && openHosts === 0) return 'disabled';
  if (openHosts === 0)
    return hostsWith(settings.circuitBreakerForceClosed, 'true') === hosts ? 'forced-closed' : 'closed';
  if (hostsWith(settings.circuitBreakerForceOpen, 'true') >= openHosts) return 'forced-open';
  return isHalfOpen ? 'half-open' : 'open';
}

function healthOf(openHosts: number, errorRate: number | null, counts: Counts): Health {
  if (openHosts > 0) return 'open';
  if ((errorRate ?? 0) >= FAILING_FROM) return 'failing';
  if ((errorRate ?? 0) >= DEGRADED_FROM || counts.queued || counts.openPartitions) return 'degraded';
  return errorRate !== null || Object.keys(counts).some((count) => count !== 'capacity') ? 'healthy' : 'idle';
}

function worstShares(parts: Parts): Share[] {
  const shares = Array.from(parts, ([instance, { openHosts, rate, errors, judged, percentiles }]): Share => {
    return [
      instance,
      openHosts,
      rounded(rate),
      errorRateOf(errors, judged),
      percentile(percentiles, 99) ?? 0,
    ];
  });
  return shares
    .sort(([, openA, , errorsA, p99A], [, openB, , errorsB, p99B]) => {
      return openB - openA || (errorsB ?? 0) - (errorsA ?? 0) || p99B - p99A;
    })
    .slice(0, MOST_SHARES);
}

function mergeRow(parts: Parts): Omit<Row, 'settings'> & { settings: Settings } {
  const readings = [...parts.values()];
  const sum = (field: 'hosts' | 'openHosts' | 'rate' | 'badRate' | 'judged' | 'errors'): number =>
    readings.reduce((all, reading) => all + reading[field], 0);
  const { kind, name, group, pool, isHalfOpen } = readings[0]!;
  const [hosts, openHosts] = [sum('hosts'), sum('openHosts')];
  const [counts, settings] = [mergeCounts(readings), mergeSettings(readings)];
  const errorRate = errorRateOf(sum('errors'), sum('judged'));
  const { mean, percentiles } = mergeSpreads(readings);
  return {
    kind,
    name,
    group,
    pool,
    health: healthOf(openHosts, errorRate, counts),
    hosts,
    circuit: circuitOf(settings, hosts, openHosts, isHalfOpen && hosts === 1),
    openHosts,
    rate: rounded(sum('rate')),
    badRate: rounded(sum('badRate')),
    errorRate,
    counts,
    mean: rounded(mean),
    percentiles,
    settings,
    worst: kind === 'command' && parts.size > 1 ? worstShares(parts) : undefined,
  };
}

/** Makes one row of the readings that have the same type and name, as Turbine does. */
export function mergeRows(
  instances: readonly Iterable<Reading>[],
): Pick<Report, 'rows' | 'omitted' | 'settings'> {
  const byKey = new Map<string, Parts>();
  instances.forEach((readings, instance) => {
    for (const reading of readings) {
      const key = keyOf(reading);
      byKey.set(key, (byKey.get(key) ?? (new Map() as Parts)).set(instance, reading));
    }
  });
  const merged = Array.from(byKey.values(), mergeRow);
  merged.sort((a, b) => HEALTHS.indexOf(a.health) - HEALTHS.indexOf(b.health));

  const settings: Settings[] = [];
  const places = new Map<string, number>();
  const rows = merged.slice(0, MOST_ROWS).map((row) => {
    const text = JSON.stringify(row.settings);
    if (!places.has(text)) places.set(text, settings.push(row.settings) - 1);
    return { ...row, settings: places.get(text)! };
  });
  return { rows, omitted: merged.length - rows.length, settings };
}
