import { RollingWindow, type WindowShape } from './rolling-window.js';

/**
 * Counters over a rolling window. Each counter only rises, and a bucket notes where the counters stood when
 * it began; so counting is one addition, and a rolling count is one subtraction.
 */
export class RollingCounts extends RollingWindow {
  /** The totals, then one row of starting values for each bucket. */
  private rows: Float64Array;

  constructor(
    private readonly counters: number,
    shape: WindowShape,
  ) {
    super(shape);
    this.rows = new Float64Array(counters * (shape.buckets + 1));
  }

  add(counter: number, time: number, amount: number = 1): void {
    if (time >= this.bucketEnd) this.roll(time);
    this.rows[counter]! += amount;
  }

  inWindow(counter: number, time: number): number {
    if (time >= this.bucketEnd) this.roll(time);
    const oldest = this.current + 1 === this.shape.buckets ? 0 : this.current + 1;
    return this.rows[counter]! - this.rows[(oldest + 1) * this.counters + counter]!;
  }

  total(counter: number): number {
    return this.rows[counter]!;
  }

  override clear(): void {
    const totals = this.rows.subarray(0, this.counters);
    this.rows = new Float64Array(this.counters * (this.shape.buckets + 1));
    this.rows.set(totals);
    for (let bucket = 0; bucket < this.shape.buckets; bucket++) this.reuse(bucket);
  }

  protected override reuse(bucket: number): void {
    this.rows.copyWithin((bucket + 1) * this.counters, 0, this.counters);
  }
}
