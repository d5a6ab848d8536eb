import { afterPromiseJobs } from '../time/ticks.js';

/**
 * Limits the fallbacks that are waiting for something.
 *
 * Promises started in one tick all overlap, even those that wait for nothing. So a fallback that finds the
 * gate full is held until the promise jobs have run out. By then each fallback that needs no I/O has finished
 * and passed its turn on, and whoever is still held is refused.
 */
export class FallbackGate {
  private running = 0;
  private held: ((isAdmitted: boolean) => void)[] = [];
  private nextHeld = 0;
  private isAdmitting = false;

  constructor(public limit: number) {}

  get isIdle(): boolean {
    return this.running === 0;
  }

  get hasRoom(): boolean {
    return this.running < this.limit;
  }

  enter(): void {
    this.running++;
  }

  hold(proceed: (isAdmitted: boolean) => void): void {
    if (this.held.push(proceed) === 1) afterPromiseJobs(() => this.refuseHeld());
  }

  leave(): void {
    this.running--;
    if (this.isAdmitting) return;
    this.isAdmitting = true;
    try {
      while (this.hasRoom && this.nextHeld < this.held.length) this.held[this.nextHeld++]!(true);
    } finally {
      this.isAdmitting = false;
    }
  }

  private refuseHeld(): void {
    const refused = this.held.slice(this.nextHeld);
    this.held = [];
    this.nextHeld = 0;
    for (const proceed of refused) proceed(false);
  }
}
