import { AsyncResource, executionAsyncId } from 'node:async_hooks';
import type { Bulkhead } from '../bulkhead/bulkhead.js';
import type { Place, Slots } from '../bulkhead/slots.js';
import type { Period } from '../circuit/circuit.js';
import { CommandScope } from '../context/command-scope.js';
import { Event } from '../metrics/events.js';
import { now } from '../time/clock.js';
import type { Deadline, Expiring } from '../time/deadlines.js';
import { isCancelled, signalsIn, watchSignals } from './cancellation.js';
import { errorForFallback, timeoutReason } from './failures.js';
import { Recovery } from './recovery.js';
import type { Retries } from './retries.js';

/** What a call holds while it waits (a slot or place, a deadline, a watch on its caller) and how it lets go. */
export abstract class Supervision extends Recovery implements Expiring {
  /** The body has had its say, or will not be heard. */
  protected isDecided = false;
  protected period: Period | undefined = undefined;
  protected deadline: Deadline | undefined = undefined;
  protected slots: Slots | undefined = undefined;
  protected place: Place | undefined = undefined;
  protected held: Bulkhead | undefined = undefined;
  protected retries: Retries | undefined = undefined;
  protected bodyScope: CommandScope | undefined = undefined;
  private abortReason: (() => unknown) | undefined = undefined;
  private callerContext: AsyncResource | undefined = undefined;
  private stopWatching: (() => void) | undefined = undefined;

  /** What the body sees of this call. */
  get scope(): CommandScope {
    if (this.bodyScope === undefined) {
      this.bodyScope = new CommandScope(this.command.identity.key, this);
      if (this.abortReason !== undefined) this.bodyScope.abort(this.abortReason);
    }
    return this.bodyScope;
  }

  /** The call outlives its caller's turn. Only now does it need a deadline, or a way back to the caller. */
  protected suspend(): void {
    if (this.isDecided) return;
    if (this.callerContext === undefined) {
      // Naming the trigger, which is the default one, halves the cost.
      this.callerContext = new AsyncResource('HystrixCall', executionAsyncId());
      this.deadline = this.settings.deadlines?.set(this, this.startedAt);
    }
    if (this.isInterruptible && this.stopWatching === undefined) this.watchCaller();
  }

  protected resume<Result>(task: () => Result): Result {
    return this.callerContext!.runInAsyncScope(task);
  }

  /** A running body learns of its caller's abort by itself; a call that is only waiting must be told. */
  private get isInterruptible(): boolean {
    return this.settings.abortsOnCancel || this.place !== undefined || this.retries?.isWaiting === true;
  }

  private watchCaller(): void {
    const signals = signalsIn(this.args);
    if (signals.length === 0) return;
    const interrupt = (signal: AbortSignal): void => {
      if (this.isDecided || !this.isInterruptible || !signal.aborted) return;
      if (isCancelled(signal)) this.resume(() => this.cancel(signal.reason, now()));
      // The caller's own timeout cancels nothing, but no attempt can follow it.
      else this.retries?.endWait();
    };
    this.stopWatching = watchSignals(signals, interrupt);
    signals.forEach(interrupt);
  }

  /** The deadline has come: that of the call or, for an abandoned body, that of its slot. */
  expire(): void {
    const due = this.deadline?.due ?? Infinity;
    this.deadline = undefined;
    if (this.isDecided) return this.release(now());
    const from = this.observer?.timedFrom?.() ?? -Infinity;
    if (from + this.settings.timeout > due) this.deadline = this.settings.deadlines!.set(this, from);
    else this.resume(() => this.timeOut(now()));
  }

  protected timeOut(time: number): void {
    const cancelled = signalsIn(this.args).find(isCancelled);
    if (cancelled !== undefined) return this.cancel(cancelled.reason, time);
    this.decide(Event.Timeout, true, time);
    this.abandon(this.settings.abortsOnTimeout ? () => timeoutReason(this) : undefined, time);
    this.fallBack(Event.Timeout, errorForFallback(this, Event.Timeout), time);
  }

  private cancel(reason: unknown, time: number): void {
    this.error = reason;
    this.decide(Event.Cancelled, undefined, time);
    this.abandon(() => reason, time);
    this.fail(reason, time);
  }

  /** Ends every wait and tells the circuit, to which an `isError` of `undefined` says nothing. */
  protected decide(event: Event, isError: boolean | undefined, time: number): void {
    const { period, place, bodyStartedAt } = this;
    this.isDecided = true;
    this.note(event, time);
    this.deadline?.cancel();
    this.stopWatching?.();
    if (place !== undefined) this.slots!.stopWaiting(place);
    this.deadline = this.place = undefined;
    if (bodyStartedAt >= 0) this.state.metrics.bodyEnded(bodyStartedAt, time, this.settings.keepsPercentiles);
    if (period === undefined) return;
    if (isError === undefined) this.lane.circuit.abstain(period);
    else this.lane.circuit.record(period, isError, time);
  }

  /** Stops waiting for a body that may still be at work; in a pool it keeps its slot meanwhile. */
  protected abandon(reason: (() => unknown) | undefined, time: number): void {
    const isAtWork = this.retries?.stopWaiting() !== true && this.held !== undefined;
    this.deadline = isAtWork ? this.slots?.pool.evictions?.set(this, time) : undefined;
    if (this.deadline === undefined) this.release(time);
    this.abortReason = reason;
    if (reason !== undefined) this.bodyScope?.abort(reason);
  }

  protected release(time: number): void {
    const { held } = this;
    this.held = undefined;
    if (this.isDecided) this.deadline?.cancel();
    held?.leave(time);
  }
}
