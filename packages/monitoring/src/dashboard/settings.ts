/** The settings that the page shows, in its order, by the name that follows `propertyValue_` in a frame. */
export const SETTINGS = {
  executionIsolationThreadTimeoutInMilliseconds: { label: 'Timeout', unit: 'ms' },
  executionTimeoutEnabled: { label: 'Timeout enabled' },
  executionIsolationThreadInterruptOnTimeout: { label: 'Interrupt on timeout' },
  circuitBreakerEnabled: { label: 'Circuit breaker' },
  circuitBreakerErrorThresholdPercentage: { label: 'Error threshold', unit: '%' },
  circuitBreakerRequestVolumeThreshold: { label: 'Volume threshold' },
  circuitBreakerSleepWindowInMilliseconds: { label: 'Sleep window', unit: 'ms' },
  circuitBreakerForceOpen: { label: 'Force open' },
  circuitBreakerForceClosed: { label: 'Force closed' },
  executionIsolationStrategy: { label: 'Isolation' },
  executionIsolationThreadPoolKeyOverride: { label: 'Pool override' },
  executionIsolationSemaphoreMaxConcurrentRequests: { label: 'Semaphore limit' },
  fallbackIsolationSemaphoreMaxConcurrentRequests: { label: 'Fallback limit' },
  queueSizeRejectionThreshold: { label: 'Queue threshold' },
  maxRequestsInBatch: { label: 'Largest batch' },
  timerDelayInMilliseconds: { label: 'Batch delay', unit: 'ms' },
  metricsRollingStatisticalWindowInMilliseconds: { label: 'Counting window', unit: 'ms' },
  requestCacheEnabled: { label: 'Request cache' },
  requestLogEnabled: { label: 'Request log' },
} satisfies Record<string, { label: string; unit?: 'ms' | '%' }>;

export type SettingName = keyof typeof SETTINGS;
