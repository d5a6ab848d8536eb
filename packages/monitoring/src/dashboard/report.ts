/** What the server tells the page. The browser's code shares this file, so it imports nothing. */

export type Kind = 'command' | 'pool' | 'collapser';

/** The worst first. */
export const HEALTHS = ['open', 'failing', 'degraded', 'healthy', 'idle'] as const;
export type Health = (typeof HEALTHS)[number];

/** The least error rate, in percent, that earns each name. */
export const FAILING_FROM = 25;
export const DEGRADED_FROM = 5;

export const PERCENTILES = [0, 25, 50, 75, 90, 95, 99, 99.5, 100] as const;

export type Count =
  | 'success'
  | 'failure'
  | 'timeout'
  | 'poolRejected'
  | 'semaphoreRejected'
  | 'shortCircuited'
  | 'badRequest'
  | 'cancelled'
  | 'fromCache'
  | 'collapsed'
  | 'fallbackSuccess'
  | 'fallbackFailure'
  | 'fallbackRejection'
  | 'fallbackMissing'
  | 'thrown'
  | 'running'
  | 'mostRunning'
  | 'openPartitions'
  | 'executed'
  | 'queued'
  | 'capacity'
  | 'batched'
  | 'batches';

/** A count of zero is left out. */
export type Counts = Partial<Record<Count, number>>;

/** Each value of a setting with the number of hosts that have it, the commonest first. */
export type Tally = [value: string, hosts: number][];

/** By the name that follows `propertyValue_` in a frame. */
export type Settings = Record<string, Tally>;

export type Circuit = 'closed' | 'open' | 'half-open' | 'forced-open' | 'forced-closed' | 'disabled';

/** How a command fares on one instance, which is given by its place in the report. */
export type Share = [
  instance: number,
  openHosts: number,
  rate: number,
  errorRate: number | null,
  p99: number,
];

/** A command, pool or collapser, over all the instances that have it. */
export interface Row {
  kind: Kind;
  name: string;
  group?: string;
  pool?: string;
  health: Health;
  hosts: number;
  circuit: Circuit;
  openHosts: number;
  /** Calls a second, and those of them that failed or were refused. */
  rate: number;
  badRate: number;
  /** In percent, as a circuit reckons it; `null` if there was no call to judge by. */
  errorRate: number | null;
  counts: Counts;
  /** Of a command's latency or a collapser's batch size. The list follows `PERCENTILES`, or is empty. */
  mean: number;
  percentiles: number[];
  /** A place in the report's `settings`, since most rows have the same. */
  settings: number;
  /** The instances where it fares worst, if there are several. */
  worst?: Share[];
}

export interface InstanceStatus {
  name: string;
  state: 'connecting' | 'up' | 'down';
  since: number;
  /** Why it is down, or what had to be left out of its stream. */
  problem?: string;
}

export interface Change {
  time: number;
  /** A command's name or, for `up` and `down`, an instance's. */
  subject: string;
  partition?: string;
  state: Circuit | 'found-open' | 'trial-failed' | 'up' | 'down';
  note?: string;
  /** How many like changes this one stands for. */
  times?: number;
}

/** One value a second, the latest last; `null` where nothing was reported. */
export type Series = (number | null)[];

export interface Track {
  rate: Series;
  badRate: Series;
  p99: Series;
}

export interface Past {
  time: number;
  tracks: [key: string, track: Track][];
}

export interface Report {
  time: number;
  /** Empty when the dashboard is mounted in the application that it shows. */
  instances: InstanceStatus[];
  rows: Row[];
  /** How many rows there was no room for. */
  omitted: number;
  settings: Settings[];
  /** The latest first. Sent when it has changed, and with `past`. */
  timeline?: readonly Change[];
  /** Sent to a page that is new or has missed reports. It includes this one. */
  past?: Past;
}

export function keyOf({ kind, name }: { kind: Kind; name: string }): string {
  return `${kind}:${name}`;
}

export function percentile(
  percentiles: readonly number[],
  which: (typeof PERCENTILES)[number],
): number | null {
  return percentiles[PERCENTILES.indexOf(which)] ?? null;
}
