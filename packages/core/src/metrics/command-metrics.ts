import { EVENT_NAMES, type HystrixEvent } from './events.js';
import { RollingCounts } from './rolling-counts.js';
import { RollingGauge } from './rolling-gauge.js';
import { RollingHistogram } from './rolling-histogram.js';
import type { WindowShape } from './rolling-window.js';

export type EventCounts = Readonly<Record<HystrixEvent, number>>;

function countsBy(count: (event: number) => number): EventCounts {
  return Object.fromEntries(EVENT_NAMES.map((name, event) => [name, count(event)])) as EventCounts;
}

export class CommandMetrics {
  readonly events: RollingCounts;
  readonly concurrency: RollingGauge;
  /** From the start of the body to its outcome. */
  readonly bodyLatency: RollingHistogram;
  /** From the call to its answer, with the queue and the fallback; only of calls whose body ran. */
  readonly totalLatency: RollingHistogram;

  constructor(stats: WindowShape, percentiles: WindowShape) {
    this.events = new RollingCounts(EVENT_NAMES.length, stats);
    this.concurrency = new RollingGauge(stats);
    this.bodyLatency = new RollingHistogram(percentiles);
    this.totalLatency = new RollingHistogram(percentiles);
  }

  reshape(stats: WindowShape, percentiles: WindowShape): void {
    this.events.reshape(stats);
    this.concurrency.reshape(stats);
    this.bodyLatency.reshape(percentiles);
    this.totalLatency.reshape(percentiles);
  }

  bodyEnded(startedAt: number, time: number, keepsPercentiles: boolean): void {
    this.concurrency.fall(time);
    if (keepsPercentiles) this.bodyLatency.add(time - startedAt, time);
  }

  rollingCounts(time: number): EventCounts {
    return countsBy((event) => this.events.inWindow(event, time));
  }

  totalCounts(): EventCounts {
    return countsBy((event) => this.events.total(event));
  }
}
