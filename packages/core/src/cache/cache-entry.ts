import type { CallRecord } from '../call/call-record.js';
import type { CallObserver } from '../command/invoker.js';
import { Event } from '../metrics/events.js';
import type { Rescue } from '../streams/rescue.js';
import { now } from '../time/clock.js';
import type { Shelved } from './shelves.js';

/** One call's outcome, kept for those who ask the same. */
export class CacheEntry implements Shelved, CallObserver {
  result: unknown = undefined;
  /** Whether `result` was thrown rather than returned. */
  isThrown = false;
  /** For a stream: gives each caller a replay of its own, in place of `result`. */
  reopen: ((rescue?: Rescue) => unknown) | undefined = undefined;
  /** While this holds, the first caller may yet cancel, and leave the others with no outcome. */
  isCancellable = false;
  isCancelled = false;
  private events = 0;
  private error: unknown = undefined;
  private isAnswered = false;
  private waitingHits: CallRecord[] | undefined = undefined;

  constructor(
    readonly key: unknown,
    readonly text: string | undefined,
    private readonly outer: CallObserver | undefined,
  ) {}

  began(call: CallRecord): void {
    this.outer?.began?.(call);
  }

  bodyEnded(): void {
    this.outer?.bodyEnded?.();
  }

  answered(call: CallRecord): void {
    const hits = this.waitingHits;
    this.events = call.events;
    this.error = call.error;
    this.isAnswered = true;
    this.waitingHits = undefined;
    this.outer?.answered?.(call);
    if (hits === undefined) return;
    const time = now();
    for (const hit of hits) this.closeHit(hit, time);
  }

  /** Gives an open record this entry's outcome, now or when there is one. */
  recordHit(hit: CallRecord): void {
    const time = now();
    hit.note(Event.ResponseFromCache, time);
    if (this.isAnswered) this.closeHit(hit, time);
    else (this.waitingHits ??= []).push(hit);
  }

  private closeHit(hit: CallRecord, time: number): void {
    hit.events |= this.events;
    hit.error = this.error;
    hit.close(time);
  }
}
