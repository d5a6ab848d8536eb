export interface WindowShape {
  readonly duration: number;
  readonly buckets: number;
}

/** A ring of buckets that expire when the window is touched, so that nothing ticks. */
export abstract class RollingWindow {
  protected current = 0;
  /** From this time on, `roll` has work to do. */
  protected bucketEnd = 0;

  constructor(protected shape: WindowShape) {}

  /** Empties the bucket, which is about to become the current one. */
  protected abstract reuse(bucket: number): void;

  /** Drops every bucket and makes room for those of the present shape. */
  abstract clear(): void;

  /** A window that changes shape starts empty. */
  reshape(shape: WindowShape): void {
    if (shape.duration === this.shape.duration && shape.buckets === this.shape.buckets) return;
    this.shape = shape;
    this.current = 0;
    this.bucketEnd = 0;
    this.clear();
  }

  protected roll(time: number): void {
    if (time < this.bucketEnd) return;
    const { duration, buckets } = this.shape;
    const width = duration / buckets;
    const passed = Math.floor((time - this.bucketEnd) / width) + 1;
    for (let step = Math.min(passed, buckets); step > 0; step--) {
      this.current = (this.current + 1) % buckets;
      this.reuse(this.current);
    }
    const isFresh = this.bucketEnd === 0 || passed > buckets;
    this.bucketEnd = isFresh ? time + width : this.bucketEnd + passed * width;
  }
}

export function statsWindow(values: {
  'metrics.rollingStats.timeInMilliseconds': number;
  'metrics.rollingStats.numBuckets': number;
}): WindowShape {
  return {
    duration: values['metrics.rollingStats.timeInMilliseconds'],
    buckets: values['metrics.rollingStats.numBuckets'],
  };
}

export function percentileWindow(values: {
  'metrics.rollingPercentile.timeInMilliseconds': number;
  'metrics.rollingPercentile.numBuckets': number;
}): WindowShape {
  return {
    duration: values['metrics.rollingPercentile.timeInMilliseconds'],
    buckets: values['metrics.rollingPercentile.numBuckets'],
  };
}
