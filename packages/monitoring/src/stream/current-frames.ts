import { CollapserCount, type CollapserState, now, type Pool, PoolCount, registry } from '@hystrix-ts/core';
import { commandFrame } from './command-frame.js';
import type { CollapserFrame, Frame, PoolFrame } from './frames.js';
import { distinctNames } from './names.js';

/** After this many frames, whoever reads them lets the event loop turn. */
export const FRAMES_AT_ONCE = 50;

function poolFrame({ key, values, counts, active, queued, coreSize, maximumSize }: Pool): PoolFrame {
  const time = now();
  const started = counts.total(PoolCount.Executed);
  return {
    type: 'HystrixThreadPool',
    name: key,
    currentTime: Date.now(),
    currentActiveCount: active.value,
    currentCompletedTaskCount: started - active.value,
    currentCorePoolSize: coreSize,
    currentLargestPoolSize: Math.max(coreSize, active.highest),
    currentMaximumPoolSize: maximumSize,
    currentPoolSize: Math.max(coreSize, active.value),
    currentQueueSize: queued,
    currentTaskCount: started + queued,
    rollingCountThreadsExecuted: counts.inWindow(PoolCount.Executed, time),
    rollingMaxActiveThreads: active.peak(time),
    rollingCountCommandRejections: counts.inWindow(PoolCount.Rejected, time),
    propertyValue_queueSizeRejectionThreshold: values.queueSizeRejectionThreshold,
    propertyValue_metricsRollingStatisticalWindowInMilliseconds:
      values['metrics.rollingStats.timeInMilliseconds'],
    reportingHosts: 1,
  };
}

function collapserFrame({ values, counts, batchSizes }: CollapserState, name: string): CollapserFrame {
  const time = now();
  const { mean, percentiles } = batchSizes.distribution(time);
  const { 0: _smallest, ...batchSize } = percentiles;
  return {
    type: 'HystrixCollapser',
    name,
    currentTime: Date.now(),
    rollingCountRequestsBatched: counts.inWindow(CollapserCount.Requests, time),
    rollingCountBatches: counts.inWindow(CollapserCount.Batches, time),
    rollingCountResponsesFromCache: counts.inWindow(CollapserCount.ResponsesFromCache, time),
    batchSize_mean: Math.floor(mean),
    batchSize,
    propertyValue_requestCacheEnabled: values['requestCache.enabled'],
    propertyValue_maxRequestsInBatch: values.maxRequestsInBatch,
    propertyValue_timerDelayInMilliseconds: values.timerDelayInMilliseconds,
    reportingHosts: 1,
  };
}

/** A frame for each command, pool and collapser, each made only when it is asked for. */
export function* currentFrames(): Generator<Frame, void> {
  const commands = registry.commands.all;
  for (const [place, name] of distinctNames(commands).entries()) yield commandFrame(commands[place]!, name);
  for (const pool of [...registry.pools.values()]) yield poolFrame(pool);
  const collapsers = registry.collapsers.all;
  for (const [place, name] of distinctNames(collapsers).entries())
    yield collapserFrame(collapsers[place]!, name);
}
