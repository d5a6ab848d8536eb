import { RollingWindow, type WindowShape } from './rolling-window.js';

/** How many things are under way, and the most that were at once within the window. */
export class RollingGauge extends RollingWindow {
  value = 0;
  private currentPeak = 0;
  /** Of the buckets that have ended. The current one's place holds 0. */
  private peaks: number[] = [];
  private highestBefore = 0;

  constructor(shape: WindowShape) {
    super(shape);
    this.clear();
  }

  /** The most that were ever under way at once. */
  get highest(): number {
    return Math.max(this.highestBefore, this.currentPeak);
  }

  rise(time: number): void {
    if (time >= this.bucketEnd) this.roll(time);
    if (++this.value > this.currentPeak) this.currentPeak = this.value;
  }

  fall(time: number): void {
    if (time >= this.bucketEnd) this.roll(time);
    this.value--;
  }

  peak(time: number): number {
    this.roll(time);
    return Math.max(this.currentPeak, ...this.peaks);
  }

  override clear(): void {
    this.highestBefore = this.highest;
    this.currentPeak = this.value;
    this.peaks = new Array<number>(this.shape.buckets).fill(0);
  }

  protected override reuse(bucket: number): void {
    const { peaks } = this;
    peaks[(bucket || peaks.length) - 1] = this.currentPeak;
    peaks[bucket] = 0;
    this.highestBefore = this.highest;
    this.currentPeak = this.value;
  }
}
