/** The frames of `hystrix.stream`. Times are whole milliseconds; `rolling` means over the window of counts. */

type Percentile = '0' | '25' | '50' | '75' | '90' | '95' | '99' | '99.5' | '100';

export type Percentiles = Readonly<Record<Percentile, number>>;

interface FrameOf<Type> {
  readonly type: Type;
  /** No two frames of one type in a stream share it. */
  readonly name: string;
  readonly currentTime: number;
  /** 1 here. Turbine adds up every number, this one too. */
  readonly reportingHosts: number;
}

export interface CommandFrame extends FrameOf<'HystrixCommand'> {
  readonly group: string;
  readonly threadPool: string;
  /** Also while a trial is under way. */
  readonly isCircuitBreakerOpen: boolean;
  readonly errorPercentage: number;
  /** Failures, timeouts and rejections in the window, since the circuit last recovered. */
  readonly errorCount: number;
  /** Those errors and the successes. Short-circuited calls, bad requests and cache hits are not among them. */
  readonly requestCount: number;
  readonly rollingCountBadRequests: number;
  readonly rollingCountCollapsedRequests: number;
  readonly rollingCountEmit: number;
  readonly rollingCountExceptionsThrown: number;
  readonly rollingCountFailure: number;
  readonly rollingCountFallbackEmit: number;
  readonly rollingCountFallbackFailure: number;
  readonly rollingCountFallbackMissing: number;
  readonly rollingCountFallbackRejection: number;
  readonly rollingCountFallbackSuccess: number;
  readonly rollingCountResponsesFromCache: number;
  readonly rollingCountSemaphoreRejected: number;
  readonly rollingCountShortCircuited: number;
  readonly rollingCountSuccess: number;
  readonly rollingCountThreadPoolRejected: number;
  readonly rollingCountTimeout: number;
  readonly currentConcurrentExecutionCount: number;
  readonly rollingMaxConcurrentExecutionCount: number;
  readonly latencyExecute_mean: number;
  /** Of the body. */
  readonly latencyExecute: Percentiles;
  readonly latencyTotal_mean: number;
  /** Of calls whose body ran, with the queue and the fallback. */
  readonly latencyTotal: Percentiles;
  readonly propertyValue_circuitBreakerRequestVolumeThreshold: number;
  readonly propertyValue_circuitBreakerSleepWindowInMilliseconds: number;
  readonly propertyValue_circuitBreakerErrorThresholdPercentage: number;
  readonly propertyValue_circuitBreakerForceOpen: boolean;
  readonly propertyValue_circuitBreakerForceClosed: boolean;
  readonly propertyValue_circuitBreakerEnabled: boolean;
  readonly propertyValue_executionIsolationStrategy: 'THREAD' | 'SEMAPHORE';
  readonly propertyValue_executionIsolationThreadTimeoutInMilliseconds: number;
  readonly propertyValue_executionTimeoutInMilliseconds: number;
  readonly propertyValue_executionIsolationThreadInterruptOnTimeout: boolean;
  readonly propertyValue_executionIsolationThreadPoolKeyOverride: string | null;
  readonly propertyValue_executionIsolationSemaphoreMaxConcurrentRequests: number;
  readonly propertyValue_fallbackIsolationSemaphoreMaxConcurrentRequests: number;
  readonly propertyValue_metricsRollingStatisticalWindowInMilliseconds: number;
  readonly propertyValue_requestCacheEnabled: boolean;
  readonly propertyValue_requestLogEnabled: boolean;

  // Ours. A frame from Java has none of these.
  readonly circuitState?: 'CLOSED' | 'OPEN' | 'HALF_OPEN';
  /** Partitions whose circuit is not closed. */
  readonly currentOpenPartitionCount?: number;
  readonly rollingCountCancelled?: number;
  readonly propertyValue_executionTimeoutEnabled?: boolean;
}

/** A pool has slots where Java's has threads. */
export interface PoolFrame extends FrameOf<'HystrixThreadPool'> {
  readonly currentActiveCount: number;
  readonly currentCompletedTaskCount: number;
  readonly currentCorePoolSize: number;
  readonly currentLargestPoolSize: number;
  readonly currentMaximumPoolSize: number;
  /** The core slots, and any beyond them that are in use. */
  readonly currentPoolSize: number;
  readonly currentQueueSize: number;
  /** Completed, active and queued. */
  readonly currentTaskCount: number;
  readonly rollingCountThreadsExecuted: number;
  readonly rollingMaxActiveThreads: number;
  readonly rollingCountCommandRejections: number;
  readonly propertyValue_queueSizeRejectionThreshold: number;
  readonly propertyValue_metricsRollingStatisticalWindowInMilliseconds: number;
}

export interface CollapserFrame extends FrameOf<'HystrixCollapser'> {
  readonly rollingCountRequestsBatched: number;
  readonly rollingCountBatches: number;
  readonly rollingCountResponsesFromCache: number;
  readonly batchSize_mean: number;
  readonly batchSize: Omit<Percentiles, '0'>;
  readonly propertyValue_requestCacheEnabled: boolean;
  readonly propertyValue_maxRequestsInBatch: number;
  readonly propertyValue_timerDelayInMilliseconds: number;
}

export type Frame = CommandFrame | PoolFrame | CollapserFrame;
