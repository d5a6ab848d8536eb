/** A limit on calls at once. Whoever enters, leaves exactly once. */
export interface Bulkhead {
  tryEnter(time: number): boolean;
  leave(time: number): void;
}

export class Semaphore implements Bulkhead {
  private taken = 0;

  constructor(public limit: number) {}

  get isIdle(): boolean {
    return this.taken === 0;
  }

  tryEnter(): boolean {
    if (this.taken >= this.limit) return false;
    this.taken++;
    return true;
  }

  leave(): void {
    this.taken--;
  }
}
