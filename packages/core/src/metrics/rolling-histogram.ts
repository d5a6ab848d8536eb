import { RollingWindow } from './rolling-window.js';

const PERCENTILES = [0, 25, 50, 75, 90, 95, 99, 99.5, 100] as const;

export interface Distribution {
  readonly mean: number;
  readonly percentiles: Readonly<Record<(typeof PERCENTILES)[number], number>>;
}

const SIGNIFICANT_BITS = 8;
const LARGEST_VALUE = 2 ** 30 - 1;

/** Keeps the leading bits: exact below 256, within 0.8% above, and at most 3,072 values in all. */
function coarsen(value: number): number {
  const bounded = Math.min(value, LARGEST_VALUE);
  const dropped = Math.max(32 - Math.clz32(bounded) - SIGNIFICANT_BITS, 0);
  return (bounded >> dropped) << dropped;
}

/** Whole numbers over a rolling window, in memory that does not grow with their count. */
export class RollingHistogram extends RollingWindow {
  private buckets: (Map<number, number> | undefined)[] = [];
  // Neighbouring calls often take equally long, so a run of one value is written down when it ends.
  private runValue = 0;
  private runLength = 0;

  add(value: number, time: number): void {
    if (value !== this.runValue || time >= this.bucketEnd) {
      this.endRun(time);
      this.runValue = value;
    }
    this.runLength++;
  }

  distribution(time: number): Distribution {
    this.endRun(time);
    const merged = new Map<number, number>();
    let count = 0;
    let sum = 0;
    for (const bucket of this.buckets) {
      bucket?.forEach((times, value) => {
        merged.set(value, (merged.get(value) ?? 0) + times);
        count += times;
        sum += value * times;
      });
    }
    const values = new Int32Array([...merged.keys()]).sort();

    let place = -1;
    let seen = 0;
    const entries = PERCENTILES.map((percentile) => {
      const rank = Math.max(Math.ceil((percentile * count) / 100), 1);
      while (seen < rank && place + 1 < values.length) seen += merged.get(values[++place]!)!;
      return [percentile, values[place] ?? 0];
    });
    return { mean: count === 0 ? 0 : sum / count, percentiles: Object.fromEntries(entries) };
  }

  override clear(): void {
    this.buckets = [];
    this.runLength = 0;
  }

  protected override reuse(bucket: number): void {
    if (bucket < this.buckets.length) this.buckets[bucket] = undefined;
  }

  private endRun(time: number): void {
    if (this.runLength > 0) {
      const bucket = (this.buckets[this.current] ??= new Map<number, number>());
      const bin = coarsen(this.runValue);
      bucket.set(bin, (bucket.get(bin) ?? 0) + this.runLength);
      this.runLength = 0;
    }
    this.roll(time);
  }
}
