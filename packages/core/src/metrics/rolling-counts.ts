import { RollingWindow, type WindowShape } from './rolling-window.js';

/**
 * Counters over a rolling window. Each counter only rises, and a bucket notes where the counters stood when
 * it began; so counting is one addition, and a rolling count is one subtraction.
 */
export class RollingCounts extends RollingWindow {
  private readonly totals: number[];
  /** For each bucket. Buckets between which nothing was counted share a list. */
  private starts: (readonly number[])[] = [];
  private oldestStart: readonly number[] = [];

  constructor(counters: number, shape: WindowShape) {
    super(shape);
    this.totals = new Array<number>(counters).fill(0);
    this.clear();
  }

  add(counter: number, time: number, amount: number = 1): void {
    if (time >= this.bucketEnd) this.roll(time);
    this.totals[counter]! += amount;
  }

  inWindow(counter: number, time: number): number {
    if (time >= this.bucketEnd) this.roll(time);
    return this.totals[counter]! - this.oldestStart[counter]!;
  }

  total(counter: number): number {
    return this.totals[counter]!;
  }

  override clear(): void {
    this.oldestStart = this.totals.slice();
    this.starts = new Array<readonly number[]>(this.shape.buckets).fill(this.oldestStart);
  }

  protected override reuse(bucket: number): void {
    const { starts, totals } = this;
    const latest = starts.at(bucket - 1)!;
    starts[bucket] = totals.every((total, counter) => total === latest[counter]) ? latest : totals.slice();
    this.oldestStart = starts[(bucket + 1) % starts.length]!;
  }
}
