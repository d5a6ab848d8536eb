import { RollingWindow, type WindowShape } from './rolling-window.js';

/** How many things are under way, and the most that were at once within the window. */
export class RollingGauge extends RollingWindow {
  value = 0;
  private peaks: number[] = [];

  constructor(shape: WindowShape) {
    super(shape);
    this.clear();
  }

  rise(time: number): void {
    if (time >= this.bucketEnd) this.roll(time);
    if (++this.value > this.peaks[this.current]!) this.peaks[this.current] = this.value;
  }

  fall(time: number): void {
    if (time >= this.bucketEnd) this.roll(time);
    this.value--;
  }

  peak(time: number): number {
    this.roll(time);
    return Math.max(...this.peaks);
  }

  override clear(): void {
    this.peaks = Array.from({ length: this.shape.buckets }, () => this.value);
  }

  protected override reuse(bucket: number): void {
    this.peaks[bucket] = this.value;
  }
}
