import { type CommandState, Event, now, TIMEOUT_PROPERTY } from '@hystrix-ts/core';
import { openPartitionsOf } from '../circuits.js';
import type { CommandFrame } from './frames.js';

export function commandFrame(state: CommandState, name: string): CommandFrame {
  const time = now();
  const { metrics } = state;
  const { values } = state.settings;
  const count = (event: Event): number => metrics.events.inWindow(event, time);
  const circuitState = state.lane.circuit.state;
  const { calls, errors } = metrics.health(time);
  const body = metrics.bodyLatency.distribution(time);
  const total = metrics.totalLatency.distribution(time);
  return {
    type: 'HystrixCommand',
    name,
    group: state.groupKey,
    currentTime: Date.now(),
    isCircuitBreakerOpen: circuitState !== 'CLOSED',
    errorPercentage: calls === 0 ? 0 : Math.floor((errors * 100) / calls),
    errorCount: errors,
    requestCount: calls,
    rollingCountBadRequests: count(Event.BadRequest),
    rollingCountCollapsedRequests: count(Event.Collapsed),
    rollingCountEmit: count(Event.Emit),
    rollingCountExceptionsThrown: count(Event.ExceptionThrown),
    rollingCountFailure: count(Event.Failure),
    rollingCountFallbackEmit: count(Event.FallbackEmit),
    rollingCountFallbackFailure: count(Event.FallbackFailure),
    rollingCountFallbackMissing: count(Event.FallbackMissing),
    rollingCountFallbackRejection: count(Event.FallbackRejection),
    rollingCountFallbackSuccess: count(Event.FallbackSuccess),
    rollingCountResponsesFromCache: count(Event.ResponseFromCache),
    rollingCountSemaphoreRejected: count(Event.SemaphoreRejected),
    rollingCountShortCircuited: count(Event.ShortCircuited),
    rollingCountSuccess: count(Event.Success),
    rollingCountThreadPoolRejected: count(Event.ThreadPoolRejected),
    rollingCountTimeout: count(Event.Timeout),
    currentConcurrentExecutionCount: metrics.concurrency.value,
    rollingMaxConcurrentExecutionCount: metrics.concurrency.peak(time),
    latencyExecute_mean: Math.floor(body.mean),
    latencyExecute: body.percentiles,
    latencyTotal_mean: Math.floor(total.mean),
    latencyTotal: total.percentiles,
    propertyValue_circuitBreakerRequestVolumeThreshold: values['circuitBreaker.requestVolumeThreshold'],
    propertyValue_circuitBreakerSleepWindowInMilliseconds: values['circuitBreaker.sleepWindowInMilliseconds'],
    propertyValue_circuitBreakerErrorThresholdPercentage: values['circuitBreaker.errorThresholdPercentage'],
    propertyValue_circuitBreakerForceOpen: values['circuitBreaker.forceOpen'],
    propertyValue_circuitBreakerForceClosed: values['circuitBreaker.forceClosed'],
    propertyValue_circuitBreakerEnabled: values['circuitBreaker.enabled'],
    propertyValue_executionIsolationStrategy: values['execution.isolation.strategy'],
    propertyValue_executionIsolationThreadTimeoutInMilliseconds: values[TIMEOUT_PROPERTY],
    propertyValue_executionTimeoutInMilliseconds: values[TIMEOUT_PROPERTY],
    propertyValue_executionIsolationThreadInterruptOnTimeout: state.settings.abortsOnTimeout,
    propertyValue_executionIsolationThreadPoolKeyOverride: values.threadPoolKeyOverride,
    propertyValue_executionIsolationSemaphoreMaxConcurrentRequests: state.settings.semaphoreLimit,
    propertyValue_fallbackIsolationSemaphoreMaxConcurrentRequests: state.settings.fallbackLimit,
    propertyValue_metricsRollingStatisticalWindowInMilliseconds: state.settings.statsWindow.duration,
    propertyValue_requestCacheEnabled: values['requestCache.enabled'],
    propertyValue_requestLogEnabled: values['requestLog.enabled'],
    reportingHosts: 1,
    threadPool: state.threadPoolKey,
    circuitState,
    currentOpenPartitionCount: openPartitionsOf(state),
    rollingCountCancelled: count(Event.Cancelled),
    propertyValue_executionTimeoutEnabled: values['execution.timeout.enabled'],
  };
}
