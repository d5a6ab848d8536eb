/** Every property, once. Types, checks and the reference page all follow from these tables. */

export type PropertyValue = number | boolean | string;

export type PropertySpec = { about: string } & (
  | { type: 'integer'; default: number; min: number; max: number }
  | { type: 'boolean'; default: boolean }
  | { type: 'enum'; default: string; values: readonly string[] }
  | { type: 'string'; default: null }
);

type SpecOf<Type> = Extract<PropertySpec, { type: Type }>;

const LARGEST = 2 ** 31 - 1;

function integer(initial: number, min: number, about: string, max: number = LARGEST): SpecOf<'integer'> {
  return { type: 'integer', default: initial, min, max, about };
}

function flag(initial: boolean, about: string): SpecOf<'boolean'> {
  return { type: 'boolean', default: initial, about };
}

const rollingStats = {
  'metrics.rollingStats.timeInMilliseconds': integer(10_000, 1, 'The length of the window of counts.'),
  'metrics.rollingStats.numBuckets': integer(10, 1, 'The steps in which that window moves.', 1000),
};

const rollingPercentile = {
  'metrics.rollingPercentile.enabled': flag(true, 'Whether percentiles are kept.'),
  'metrics.rollingPercentile.timeInMilliseconds': integer(60_000, 1, 'The length of their window.'),
  'metrics.rollingPercentile.numBuckets': integer(6, 1, 'The steps in which that window moves.', 1000),
  'metrics.rollingPercentile.bucketSize': integer(
    100,
    1,
    'No effect: a bounded histogram holds every value.',
  ),
};

const command = {
  'execution.isolation.strategy': {
    type: 'enum',
    default: 'THREAD',
    values: ['THREAD', 'SEMAPHORE'],
    about: 'A pool shared by pool key, or a limit for this command. Streams default to `SEMAPHORE`.',
  } as const,
  'execution.isolation.thread.timeoutInMilliseconds': integer(1000, 1, 'The timeout, under either strategy.'),
  'execution.timeout.enabled': flag(true, 'Whether calls time out.'),
  'execution.isolation.thread.interruptOnTimeout': flag(true, "Whether a timeout aborts the call's signal."),
  'execution.isolation.thread.interruptOnFutureCancel': flag(
    false,
    "Whether the caller's abort ends the call at once and aborts the call's signal.",
  ),
  'execution.isolation.semaphore.maxConcurrentRequests': integer(1000, 0, 'Calls at once under `SEMAPHORE`.'),
  'fallback.isolation.semaphore.maxConcurrentRequests': integer(1000, 0, 'Waiting fallbacks at once.'),
  'fallback.enabled': flag(true, 'Whether the fallback is used.'),
  'circuitBreaker.enabled': flag(true, 'Whether there is a circuit. Off, it overrides both forcing flags.'),
  'circuitBreaker.requestVolumeThreshold': integer(20, 0, 'Calls in the window before it may open.'),
  'circuitBreaker.sleepWindowInMilliseconds': integer(5000, 0, 'The wait before a trial call.'),
  'circuitBreaker.errorThresholdPercentage': integer(50, 0, 'The share of errors at which it opens.', 100),
  'circuitBreaker.forceOpen': flag(false, 'Refuses every call. Wins over `forceClosed`.'),
  'circuitBreaker.forceClosed': flag(false, 'Admits every call, whatever the health.'),
  ...rollingStats,
  ...rollingPercentile,
  'metrics.healthSnapshot.intervalInMilliseconds': integer(
    500,
    1,
    'No effect: health is judged as each call ends.',
  ),
  'requestCache.enabled': flag(true, 'Whether a cached command uses the request cache.'),
  'requestLog.enabled': flag(true, "Whether calls appear in the request's log."),
  threadPoolKeyOverride: { type: 'string', default: null, about: 'Moves the command to this pool.' } as const,
};

const threadpool = {
  coreSize: integer(1000, 1, 'Calls at once.'),
  maximumSize: integer(1000, 1, 'Calls at once when the queue is full, if allowed to diverge.'),
  allowMaximumSizeToDivergeFromCoreSize: flag(false, 'Whether `maximumSize` counts.'),
  keepAliveTimeMinutes: integer(1, 0, 'How long a timed-out body that has not settled keeps its slot.'),
  maxQueueSize: integer(-1, -1, 'Places in the queue. With -1 or 0 there is none.'),
  queueSizeRejectionThreshold: integer(5, 0, 'Calls are refused once this many wait, whatever the places.'),
  ...rollingStats,
};

const collapser = {
  maxRequestsInBatch: integer(LARGEST, 1, 'A batch leaves at once when it has this many keys.'),
  timerDelayInMilliseconds: integer(10, 0, "The wait after a batch's first call. With 0, the current tick."),
  'requestCache.enabled': flag(true, 'Whether a cached collapser uses the request cache.'),
  ...rollingStats,
  ...rollingPercentile,
};

const tables = { command, threadpool, collapser };

export type PropertyKind = keyof typeof tables;

export const PROPERTIES: Readonly<Record<PropertyKind, Readonly<Record<string, PropertySpec>>>> = tables;

export const TIMEOUT_PROPERTY = 'execution.isolation.thread.timeoutInMilliseconds';

const commandAliases = {
  timeout: TIMEOUT_PROPERTY,
  interruptOnCancel: 'execution.isolation.thread.interruptOnFutureCancel',
  'execution.isolation.thread.interruptOnCancel': 'execution.isolation.thread.interruptOnFutureCancel',
} as const;

export const ALIASES: Readonly<Record<PropertyKind, Readonly<Record<string, string>>>> = {
  command: commandAliases,
  threadpool: {},
  collapser: {},
};

type ValueOf<Spec> = Spec extends { values: readonly (infer Choice)[] }
  ? Choice
  : Spec extends { type: 'string' }
    ? string | null
    : Spec extends { default: infer Value }
      ? Value
      : never;

/** Each property's full name with its value in force. */
export type PropertyValues<Kind extends PropertyKind> = {
  readonly [Name in keyof (typeof tables)[Kind]]: ValueOf<(typeof tables)[Kind][Name]>;
};

export type CommandAliasValues = {
  readonly [Alias in keyof typeof commandAliases]: PropertyValues<'command'>[(typeof commandAliases)[Alias]];
};

/** Configuration that restores Hystrix's limits of 10 for pools, semaphores and fallbacks. */
export const JAVA_DEFAULTS: Readonly<Record<string, number>> = Object.freeze({
  'hystrix.threadpool.default.coreSize': 10,
  'hystrix.threadpool.default.maximumSize': 10,
  'hystrix.command.default.execution.isolation.semaphore.maxConcurrentRequests': 10,
  'hystrix.command.default.fallback.isolation.semaphore.maxConcurrentRequests': 10,
});
