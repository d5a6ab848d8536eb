import { LinkedList } from '../support/linked-list.js';
import { now } from '../time/clock.js';
import type { Bulkhead } from './bulkhead.js';
import { type Pool, PoolCount } from './pool.js';

/** A place in a pool's queue. */
export interface Place {
  previous: Place | undefined;
  next: Place | undefined;
  /** Called with a slot already taken for the waiter. */
  readonly admit: () => void;
}

/** A pool's slots and its queue, filled in the order of Java's executor: core, queue, then maximum. */
export class Slots implements Bulkhead {
  private taken = 0;
  private readonly queue = new LinkedList<Place>();
  private isAdmitting = false;

  constructor(readonly pool: Pool) {}

  get isIdle(): boolean {
    return this.taken === 0;
  }

  tryEnter(time: number): boolean {
    const { pool, taken } = this;
    const waiting = this.queue.size;
    const hasCoreSlot = taken < pool.coreSize && waiting === 0;
    if (!hasCoreSlot) {
      const mayGrow = waiting >= pool.queuePlaces && waiting < pool.refusalThreshold;
      if (!mayGrow || taken >= pool.maximumSize) return false;
    }
    this.take(time);
    return true;
  }

  /** A place in the queue, or `undefined` if there is none. */
  tryWait(admit: () => void): Place | undefined {
    const { pool, queue } = this;
    if (queue.size >= Math.min(pool.queuePlaces, pool.refusalThreshold)) return undefined;
    const place: Place = { previous: undefined, next: undefined, admit };
    queue.append(place);
    pool.queued++;
    return place;
  }

  stopWaiting(place: Place): void {
    this.queue.remove(place);
    this.pool.queued--;
  }

  leave(time: number): void {
    const { pool } = this;
    const inUse = this.taken--;
    pool.active.fall(time);
    // A slot that the pool grew into passes on to the queue, unless the limit has been lowered since.
    if (this.queue.size > 0) this.admitWaiting(Math.min(inUse, pool.maximumSize));
  }

  /** Fills the core slots from the queue, and beyond them up to `limit`. */
  admitWaiting(limit: number = 0): void {
    // A body that fails at once leaves from inside this loop; recursion would grow with the queue.
    if (this.isAdmitting) return;
    this.isAdmitting = true;
    try {
      while (this.queue.first !== undefined && this.taken < Math.max(limit, this.pool.coreSize)) {
        const place = this.queue.first;
        this.stopWaiting(place);
        this.take(now());
        place.admit();
      }
    } finally {
      this.isAdmitting = false;
    }
  }

  private take(time: number): void {
    this.taken++;
    this.pool.active.rise(time);
    this.pool.counts.add(PoolCount.Executed, time);
  }
}
