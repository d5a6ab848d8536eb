import { Event, EVENT_NAMES, type HystrixEvent } from './events.js';
import { RollingCounts } from './rolling-counts.js';
import { RollingGauge } from './rolling-gauge.js';
import { RollingHistogram } from './rolling-histogram.js';
import type { WindowShape } from './rolling-window.js';

export type EventCounts = Readonly<Record<HystrixEvent, number>>;

function countsBy(count: (event: number) => number): EventCounts {
  return Object.fromEntries(EVENT_NAMES.map((name, event) => [name, count(event)])) as EventCounts;
}

/** The calls that say something of a dependency's health, and the errors among them. */
export interface Health {
  readonly calls: number;
  readonly errors: number;
}

const NO_HEALTH: Health = { calls: 0, errors: 0 };
const ERRORS = [Event.Failure, Event.Timeout, Event.ThreadPoolRejected, Event.SemaphoreRejected];

function healthBy(count: (event: Event) => number): Health {
  const errors = ERRORS.reduce((sum, event) => sum + count(event), 0);
  return { calls: errors + count(Event.Success), errors };
}

export class CommandMetrics {
  readonly events: RollingCounts;
  readonly concurrency: RollingGauge;
  /** From the start of the body to its outcome. */
  readonly bodyLatency: RollingHistogram;
  /** From the call to its answer, with the queue and the fallback; only of calls whose body ran. */
  readonly totalLatency: RollingHistogram;
  private beforeRecovery = NO_HEALTH;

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

  /** A trial has closed the circuit. Health starts over with that call, as the circuit's own does. */
  recovered(): void {
    const { calls, errors } = healthBy((event) => this.events.total(event));
    this.beforeRecovery = { calls: calls - 1, errors };
  }

  /** Over the window, of all partitions, and also while the circuit is open and keeps no count. */
  health(time: number): Health {
    const inWindow = healthBy((event) => this.events.inWindow(event, time));
    const total = healthBy((event) => this.events.total(event));
    return {
      calls: Math.min(inWindow.calls, total.calls - this.beforeRecovery.calls),
      errors: Math.min(inWindow.errors, total.errors - this.beforeRecovery.errors),
    };
  }

  rollingCounts(time: number): EventCounts {
    return countsBy((event) => this.events.inWindow(event, time));
  }

  totalCounts(): EventCounts {
    return countsBy((event) => this.events.total(event));
  }
}
