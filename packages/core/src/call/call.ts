import { AsyncResource } from 'node:async_hooks';
import type { Bulkhead } from '../bulkhead/bulkhead.js';
import { PoolCount } from '../bulkhead/pool.js';
import type { Place, Slots } from '../bulkhead/slots.js';
import type { Period } from '../circuit/circuit.js';
import { ambient, CommandScope } from '../context/command-scope.js';
import { HystrixBadRequestException, HystrixDefinitionException } from '../exceptions.js';
import { Event } from '../metrics/events.js';
import { type AnyFunction, isThenable } from '../support/functions.js';
import { now } from '../time/clock.js';
import type { Deadline, Expiring } from '../time/deadlines.js';
import { isCancelled, signalsIn, watchSignals } from './cancellation.js';
import { errorForFallback, type Setback, timeoutReason } from './failures.js';
import { Recovery } from './recovery.js';

/** A lazy thenable, such as a query builder, does its work in `then`, which must see the command too. */
function applyEagerly(body: AnyFunction, instance: unknown, args: unknown[], awaits: boolean): unknown {
  const result = body.apply(instance, args);
  return awaits && isThenable(result) ? Promise.resolve(result) : result;
}

/** The path of a call, top to bottom: circuit, bulkhead, body, deadline. `Recovery` takes it from there. */
export class Call extends Recovery implements Expiring {
  /** The body has had its say, or will not be heard. */
  protected isDecided = false;
  protected period: Period | undefined = undefined;
  protected deadline: Deadline | undefined = undefined;
  private slots: Slots | undefined = undefined;
  private place: Place | undefined = undefined;
  private held: Bulkhead | undefined = undefined;
  private callerContext: AsyncResource | undefined = undefined;
  private stopWatching: (() => void) | undefined = undefined;
  private bodyScope: CommandScope | undefined = undefined;
  private abortReason: (() => unknown) | undefined = undefined;

  /** What the body sees of this call. */
  get scope(): CommandScope {
    if (this.bodyScope === undefined) {
      this.bodyScope = new CommandScope(this.command.identity.key, this);
      if (this.abortReason !== undefined) this.bodyScope.abort(this.abortReason);
    }
    return this.bodyScope;
  }

  begin(): void {
    const time = now();
    const { lane } = this;
    const { pool } = this.command;
    this.open(time);
    this.observer?.began?.(this);

    this.period = lane.circuit.admit(time);
    if (this.period === undefined) return this.refuse(Event.ShortCircuited, time);

    this.slots = pool && lane.slotsIn(pool);
    const bulkhead = this.slots ?? lane.semaphore;
    if (bulkhead.tryEnter(time)) return this.runBody(bulkhead, time);
    if (this.slots === undefined) return this.refuse(Event.SemaphoreRejected, time);
    if (this.tryWait(this.slots)) return;
    this.slots.pool.counts.add(PoolCount.Rejected, time);
    this.refuse(Event.ThreadPoolRejected, time);
  }

  private tryWait(slots: Slots): boolean {
    if ((this.command.executionType ?? 'SYNCHRONOUS') === 'SYNCHRONOUS') return false;
    this.place = slots.tryWait(() => {
      this.place = undefined;
      this.resume(() => this.leaveQueue(slots, now()));
    });
    if (this.place === undefined) return false;
    this.suspend();
    return true;
  }

  private leaveQueue(slots: Slots, time: number): void {
    if (time - this.startedAt < this.settings.timeout) return this.runBody(slots, time);
    // The slot came free after the deadline and before its timer; the body would work for nobody.
    slots.leave(time);
    this.timeOut(time);
  }

  private runBody(bulkhead: Bulkhead, time: number): void {
    this.held = bulkhead;
    this.bodyStartedAt = time;
    this.state.metrics.concurrency.rise(time);
    this.attempt();
  }

  protected attempt(): void {
    let result: unknown;
    try {
      result = this.callBody();
      if (this.followBody(result)) return;
    } catch (error) {
      return this.bodyThrew(error);
    }
    if (this.command.executionType === undefined) this.command.learn('SYNCHRONOUS');
    this.bodyReturned(result);
  }

  protected callBody(): unknown {
    const { body, options } = this.command;
    const { storage } = ambient;
    if (storage === undefined) return body.apply(this.instance, this.args);
    return storage.run(
      this.scope,
      applyEagerly,
      body,
      this.instance,
      this.args,
      options.executionType !== 'SYNCHRONOUS',
    );
  }

  /** Waits for a result that is not yet there, and returns whether this is one. */
  protected followBody(result: unknown): boolean {
    if (!this.mustAwait(result)) return false;
    this.command.learn('ASYNCHRONOUS');
    Promise.resolve(result).then(
      (value) => this.bodyReturned(value),
      (error: unknown) => this.bodyThrew(error),
    );
    this.suspend();
    return true;
  }

  /** The call outlives its caller's turn. Only now does it need a deadline, or a way back to the caller. */
  protected suspend(): void {
    if (this.callerContext !== undefined || this.isDecided) return;
    this.callerContext = new AsyncResource('HystrixCall');
    this.deadline = this.settings.deadlines?.set(this, this.startedAt);
    if (this.place === undefined && !this.settings.abortsOnCancel) return;
    const signals = signalsIn(this.args);
    const cancelled = signals.find(isCancelled);
    if (cancelled !== undefined) return this.interrupt(cancelled);
    if (signals.length > 0)
      this.stopWatching = watchSignals(signals, (signal) => this.resume(() => this.interrupt(signal)));
  }

  protected resume(task: () => void): void {
    this.callerContext!.runInAsyncScope(task);
  }

  protected bodyReturned(value: unknown): void {
    const time = now();
    if (this.endBody(time)) return;
    this.decide(Event.Success, false, time);
    this.release(time);
    this.succeed(value, time);
  }

  protected bodyThrew(error: unknown): void {
    const time = now();
    if (this.endBody(time)) return;
    const cancelled = signalsIn(this.args).find(isCancelled);
    if (cancelled !== undefined) return this.passOn(Event.Cancelled, cancelled.reason, time);
    if (error instanceof HystrixDefinitionException) return this.passOn(Event.BadRequest, error, time);
    if (error instanceof HystrixBadRequestException)
      return this.passOn(Event.BadRequest, error.cause ?? error, time);
    if (this.command.options.ignoreExceptions?.(error)) return this.passOn(Event.BadRequest, error, time);
    this.decide(Event.Failure, true, time);
    this.release(time);
    this.fallBack(Event.Failure, error, time);
  }

  /** Returns whether the body ended too late to be heard. */
  private endBody(time: number): boolean {
    this.observer?.bodyEnded?.();
    // No timer can fire while a body keeps the thread busy, so its overrun shows only now.
    const hasOverrun = !this.isDecided && this.isOverdue(time);
    if (hasOverrun || this.isDecided) this.release(time);
    if (hasOverrun) this.timeOut(time);
    return this.isDecided;
  }

  protected isOverdue(time: number): boolean {
    return time - this.startedAt > this.settings.timeout;
  }

  expire(): void {
    this.deadline = undefined;
    if (this.isDecided) this.release(now());
    else this.resume(() => this.timeOut(now()));
  }

  private timeOut(time: number): void {
    const cancelled = signalsIn(this.args).find(isCancelled);
    if (cancelled !== undefined) return this.cancel(cancelled.reason, time);
    this.decide(Event.Timeout, true, time);
    this.abandon(this.settings.abortsOnTimeout ? () => timeoutReason(this) : undefined, time);
    this.fallBack(Event.Timeout, errorForFallback(this, Event.Timeout), time);
  }

  private interrupt(signal: AbortSignal): void {
    if (this.isDecided || !isCancelled(signal)) return;
    if (this.place !== undefined || this.settings.abortsOnCancel) this.cancel(signal.reason, now());
  }

  protected cancel(reason: unknown, time: number): void {
    this.error = reason;
    this.decide(Event.Cancelled, undefined, time);
    this.abandon(() => reason, time);
    this.fail(reason, time);
  }

  private refuse(setback: Setback, time: number): void {
    this.decide(setback, true, time);
    this.fallBack(setback, errorForFallback(this, setback), time);
  }

  /** The error is no sign of the dependency's health, and goes to the caller as it is. */
  private passOn(event: Event, error: unknown, time: number): void {
    this.error = error;
    this.decide(event, undefined, time);
    this.release(time);
    this.fail(error, time);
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
    this.deadline = this.held && this.slots?.pool.evictions?.set(this, time);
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
