import { RollingCounts } from '../metrics/rolling-counts.js';
import { RollingGauge } from '../metrics/rolling-gauge.js';
import { statsWindow } from '../metrics/rolling-window.js';
import type { PropertyValues } from '../properties/table.js';
import { Deadlines } from '../time/deadlines.js';
import { Slots } from './slots.js';

export enum PoolCount {
  Executed,
  Rejected,
}

/** The limits and metrics that go with a pool key. */
export class Pool {
  values!: PropertyValues<'threadpool'>;
  coreSize = 0;
  /** The most calls at once, reached only when the queue is full. */
  maximumSize = 0;
  queuePlaces = 0;
  /** A call that finds this many waiting is refused, even if the pool could still grow. */
  refusalThreshold = 0;
  /** When timed-out bodies lose their slots; `undefined` if they lose them at once. */
  evictions: Deadlines | undefined = undefined;

  readonly counts: RollingCounts;
  readonly active: RollingGauge;
  queued = 0;
  /** The slots of every command that is not partitioned. */
  readonly slots: Slots = new Slots(this);

  constructor(
    readonly key: string,
    values: PropertyValues<'threadpool'>,
  ) {
    this.counts = new RollingCounts(2, statsWindow(values));
    this.active = new RollingGauge(statsWindow(values));
    this.configure(values);
  }

  configure(values: PropertyValues<'threadpool'>): void {
    const { coreSize, maximumSize, maxQueueSize, keepAliveTimeMinutes } = values;
    if (keepAliveTimeMinutes !== this.values?.keepAliveTimeMinutes) {
      this.evictions =
        keepAliveTimeMinutes > 0 ? new Deadlines(keepAliveTimeMinutes * 60_000, false) : undefined;
    }
    this.values = values;
    this.coreSize = coreSize;
    this.maximumSize = values.allowMaximumSizeToDivergeFromCoreSize
      ? Math.max(coreSize, maximumSize)
      : coreSize;
    this.queuePlaces = Math.max(maxQueueSize, 0);
    this.refusalThreshold = maxQueueSize > 0 ? values.queueSizeRejectionThreshold : Infinity;
    this.counts.reshape(statsWindow(values));
    this.active.reshape(statsWindow(values));
  }
}
