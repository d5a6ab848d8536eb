import type { Count, Counts, Kind, Settings } from '../report.js';
import { SETTINGS } from '../settings.js';
import { amount, type Frame, hostsWith, LONGEST_NAME, nameIn, percentilesOf, tally } from './frame-fields.js';

/** One frame, checked, and with Turbine's sums undone where they make no sense. */
export interface Reading {
  readonly kind: Kind;
  readonly name: string;
  readonly group: string | undefined;
  readonly pool: string | undefined;
  readonly hosts: number;
  readonly openHosts: number;
  readonly isHalfOpen: boolean;
  readonly counts: Counts;
  readonly rate: number;
  readonly badRate: number;
  /** The calls that the error rate is taken over, and the errors among them. */
  readonly judged: number;
  readonly errors: number;
  /** How much its mean and percentiles weigh beside another instance's. */
  readonly weight: number;
  readonly mean: number;
  readonly percentiles: readonly number[];
  readonly settings: Settings;
}

interface Layout {
  readonly kind: Kind;
  readonly fields: Partial<Record<Count, string>>;
  readonly good: readonly Count[];
  readonly bad: readonly Count[];
  /** The frame's percentiles, and the counts of what they measure. */
  readonly spread?: string;
  readonly measured: readonly Count[];
}

const COMMAND: Layout = {
  kind: 'command',
  fields: {
    success: 'rollingCountSuccess',
    failure: 'rollingCountFailure',
    timeout: 'rollingCountTimeout',
    poolRejected: 'rollingCountThreadPoolRejected',
    semaphoreRejected: 'rollingCountSemaphoreRejected',
    shortCircuited: 'rollingCountShortCircuited',
    badRequest: 'rollingCountBadRequests',
    cancelled: 'rollingCountCancelled',
    fromCache: 'rollingCountResponsesFromCache',
    collapsed: 'rollingCountCollapsedRequests',
    fallbackSuccess: 'rollingCountFallbackSuccess',
    fallbackFailure: 'rollingCountFallbackFailure',
    fallbackRejection: 'rollingCountFallbackRejection',
    fallbackMissing: 'rollingCountFallbackMissing',
    thrown: 'rollingCountExceptionsThrown',
    running: 'currentConcurrentExecutionCount',
    mostRunning: 'rollingMaxConcurrentExecutionCount',
    openPartitions: 'currentOpenPartitionCount',
  },
  good: ['success', 'badRequest', 'cancelled'],
  // Hystrix's `requestCount` lacks short circuits, so by it an open circuit has no traffic.
  bad: ['failure', 'timeout', 'poolRejected', 'semaphoreRejected', 'shortCircuited'],
  spread: 'latencyExecute',
  measured: ['success', 'failure', 'timeout', 'badRequest'],
};

const POOL: Layout = {
  kind: 'pool',
  fields: {
    executed: 'rollingCountThreadsExecuted',
    poolRejected: 'rollingCountCommandRejections',
    running: 'currentActiveCount',
    mostRunning: 'rollingMaxActiveThreads',
    queued: 'currentQueueSize',
    capacity: 'currentMaximumPoolSize',
  },
  good: ['executed'],
  bad: ['poolRejected'],
  measured: [],
};

const COLLAPSER: Layout = {
  kind: 'collapser',
  fields: {
    batched: 'rollingCountRequestsBatched',
    batches: 'rollingCountBatches',
    fromCache: 'rollingCountResponsesFromCache',
  },
  good: ['batched'],
  bad: [],
  spread: 'batchSize',
  measured: ['batches'],
};

const LAYOUTS = new Map<unknown, Layout>([
  ['HystrixCommand', COMMAND],
  ['HystrixThreadPool', POOL],
  ['HystrixCollapser', COLLAPSER],
]);

/** Hystrix's default; a collapser's frame does not say. */
const USUAL_WINDOW = 10_000;

/** Streams also hold pings and Turbine's own statistics, which have none. */
export function kindOf(frame: Frame): Kind | undefined {
  return LAYOUTS.get(frame.type)?.kind;
}

function countsOf(frame: Frame, { fields }: Layout): Counts {
  const counts: Counts = {};
  for (const count in fields) {
    const value = amount(frame[fields[count as Count]!]);
    if (value > 0) counts[count as Count] = value;
  }
  return counts;
}

const SETTING_FIELDS = Object.keys(SETTINGS).map((name) => [name, `propertyValue_${name}`] as const);

function settingsOf(frame: Frame, hosts: number): Settings {
  const settings: Settings = {};
  for (const [name, field] of SETTING_FIELDS) {
    const values = frame[field] === undefined ? [] : tally(frame[field], hosts);
    if (values.length > 0) settings[name] = values;
  }
  return settings;
}

function openHostsOf({ isCircuitBreakerOpen: field }: Frame, hosts: number, settings: Settings): number {
  const open = typeof field === 'number' ? amount(field) : hostsWith(tally(field, hosts), 'true');
  return Math.min(hosts, Math.max(open, hostsWith(settings.circuitBreakerForceOpen, 'true')));
}

/** Gives nothing for a frame of another type, or without a usable name. */
export function readFrame(frame: Frame): Reading | undefined {
  const layout = LAYOUTS.get(frame.type);
  const { name } = frame;
  if (layout === undefined || typeof name !== 'string' || name.length > LONGEST_NAME) return undefined;

  const hosts = Math.ceil(amount(frame.reportingHosts)) || 1;
  const counts = countsOf(frame, layout);
  const settings = settingsOf(frame, hosts);
  const sum = (names: readonly Count[]): number => names.reduce((all, each) => all + (counts[each] ?? 0), 0);
  const [calls, bad] = [sum(layout.good) + sum(layout.bad), sum(layout.bad)];
  const judged = layout === COMMAND ? amount(frame.requestCount) : calls;
  const window = amount(Number(settings.metricsRollingStatisticalWindowInMilliseconds?.[0]?.[0]));
  const seconds = (Math.round(window) || USUAL_WINDOW) / 1000;
  return {
    kind: layout.kind,
    name,
    group: nameIn(frame.group, hosts),
    pool: nameIn(frame.threadPool, hosts),
    hosts,
    openHosts: openHostsOf(frame, hosts, settings),
    isHalfOpen: frame.circuitState === 'HALF_OPEN',
    counts,
    rate: Math.max(calls, judged) / seconds,
    badRate: bad / seconds,
    judged,
    errors: Math.min(judged, layout === COMMAND ? amount(frame.errorCount) : bad),
    weight: sum(layout.measured),
    mean: layout.spread ? amount(frame[`${layout.spread}_mean`]) / hosts : 0,
    percentiles: layout.spread ? percentilesOf(frame[layout.spread], hosts) : [],
    settings,
  };
}
