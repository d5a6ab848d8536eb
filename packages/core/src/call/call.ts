import type { Bulkhead } from '../bulkhead/bulkhead.js';
import { PoolCount } from '../bulkhead/pool.js';
import type { Slots } from '../bulkhead/slots.js';
import { batchSizes } from '../collapser/batch-sizes.js';
import { ambient } from '../context/command-scope.js';
import { HystrixBadRequestException, HystrixDefinitionException } from '../exceptions.js';
import { Event } from '../metrics/events.js';
import { hooks } from '../registry/hooks.js';
import { streamTypeOf } from '../streams/kinds.js';
import { type AnyFunction, isThenable } from '../support/functions.js';
import { now } from '../time/clock.js';
import { isCancelled, signalsIn } from './cancellation.js';
import { errorForFallback, failureOf, type Setback } from './failures.js';
import { Retries } from './retries.js';
import { Supervision } from './supervision.js';

/** A lazy thenable, such as a query builder, does its work in `then`, which must see the command too. */
function applyEagerly(body: AnyFunction, instance: unknown, args: unknown[], awaits: boolean): unknown {
  const result = body.apply(instance, args);
  return awaits && isThenable(result) ? Promise.resolve(result) : result;
}

/**
 * The path of a call, top to bottom: circuit, bulkhead, body, verdict. Its deadline is `Supervision`'s, its
 * fallback `Recovery`'s and its counts `CallRecord`'s; they are base classes so that a call is one object.
 */
export class Call extends Supervision {
  begin(): void {
    const time = now();
    const { lane, pool } = this;
    this.open(time);
    this.observer?.began?.(this);
    const batchSize = this.command.isBatch ? batchSizes.get(this.args[0] as object) : undefined;
    if (batchSize !== undefined) this.note(Event.Collapsed, time, batchSize);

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

  private refuse(setback: Setback, time: number): void {
    this.decide(setback, true, time);
    this.fallBack(setback, errorForFallback(this, setback), time);
  }

  private tryWait(slots: Slots): boolean {
    if (!this.command.canWait) return false;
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

  private attempt(): void {
    const fault = hooks.faultFor?.(this.command.identity);
    if (fault !== undefined) return fault === 'TIMEOUT' ? this.overrun(now()) : this.bodyThrew(fault.error);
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
    const { body, isSynchronous } = this.command;
    const { storage } = ambient;
    if (storage === undefined) return body.apply(this.instance, this.args);
    return storage.run(this.scope, applyEagerly, body, this.instance, this.args, !isSynchronous);
  }

  /** Waits for a result that is not yet there, and returns whether this is one. */
  protected followBody(result: unknown): boolean {
    if (!this.mustAwait(result)) return this.command.mayStream && this.handOver(result);
    this.command.learn('ASYNCHRONOUS');
    Promise.resolve(result).then(
      (value) => this.bodyReturned(value),
      (error: unknown) => this.bodyThrew(error),
    );
    this.suspend();
    return true;
  }

  /** Nothing said that the body gives a stream. This call withdraws, and each subscription will make its own. */
  private handOver(result: unknown): boolean {
    const streamType = streamTypeOf(result);
    if (streamType === undefined) return false;
    const time = now();
    this.isDecided = true;
    this.withdraw();
    this.state.metrics.concurrency.fall(time);
    this.lane.circuit.abstain(this.period!);
    this.release(time);
    this.command.learn(streamType);
    const first = { stream: result as object, scope: this.bodyScope };
    this.answer.succeed(this.command.stream(this.instance, this.args, this.observer, first));
    return true;
  }

  protected bodyReturned(value: unknown): void {
    const time = now();
    if (this.endBody(time) || (this.command.options.isFailure !== undefined && this.refuses(value, time)))
      return;
    this.decide(Event.Success, false, time);
    this.release(time);
    this.succeed(value, time);
  }

  /** Returns whether `isFailure` objects to the value, and if so goes on as after an error. */
  protected refuses(value: unknown, time: number): boolean {
    const failure = failureOf(this, this.instance, value);
    if (failure === undefined) return false;
    this.refusedResult = failure.isResult ? { value } : undefined;
    this.bodyFailed(failure.error, time);
    return true;
  }

  protected bodyThrew(error: unknown): void {
    const time = now();
    this.refusedResult = undefined;
    if (!this.endBody(time)) this.bodyFailed(error, time);
  }

  /** Returns whether the body ended too late to be heard. */
  private endBody(time: number): boolean {
    this.observer?.bodyEnded?.();
    if (this.isDecided) this.release(time);
    // No timer can fire while a body keeps the thread busy, so its overrun shows only now.
    else if (this.isOverdue(time)) this.overrun(time);
    return this.isDecided;
  }

  protected isOverdue(time: number): boolean {
    const { timeout } = this.settings;
    return time - this.startedAt > timeout && time - (this.observer?.timedFrom?.() ?? -Infinity) > timeout;
  }

  private overrun(time: number): void {
    this.release(time);
    this.timeOut(time);
  }

  private bodyFailed(error: unknown, time: number): void {
    const cancelled = signalsIn(this.args).find(isCancelled);
    if (cancelled !== undefined) return this.passOn(Event.Cancelled, cancelled.reason, time);
    if (error instanceof HystrixDefinitionException) return this.passOn(Event.BadRequest, error, time);
    if (error instanceof HystrixBadRequestException)
      return this.passOn(Event.BadRequest, error.cause ?? error, time);
    const isIgnored = this.refusedResult === undefined && this.command.options.ignoreExceptions?.(error);
    if (isIgnored) return this.passOn(Event.BadRequest, error, time);
    if (!this.tryAgain(error)) this.countFailure(error, time);
  }

  /** The error is no sign of the dependency's health, and goes to the caller as it is. */
  private passOn(event: Event, error: unknown, time: number): void {
    this.error = error;
    this.decide(event, undefined, time);
    this.release(time);
    this.fail(error, time);
  }

  /** Every attempt shares the call's slot and deadline, and the circuit hears only of the last. */
  private tryAgain(error: unknown): boolean {
    const { options, canWait, identity } = this.command;
    if (options.retry === undefined || !this.mayRetry()) return false;
    const retries = (this.retries ??= new Retries(options.retry, identity.label, this.lane.circuit));
    if (!retries.allowsAnother(error)) return false;
    if (!canWait) {
      this.attempt();
      return true;
    }
    retries.wait(error, () => this.resume(() => this.leaveBackoff(error, now())));
    this.suspend();
    return true;
  }

  private leaveBackoff(error: unknown, time: number): void {
    // After a stall this timer can fire ahead of the deadline's, though both are due.
    if (time - this.startedAt >= this.settings.timeout) this.overrun(time);
    else if (this.mayRetry()) this.attempt();
    else this.countFailure(error, time);
  }

  protected mayRetry(): boolean {
    return this.lane.circuit.state === 'CLOSED' && !signalsIn(this.args).some(({ aborted }) => aborted);
  }

  private countFailure(error: unknown, time: number): void {
    this.decide(Event.Failure, true, time);
    this.release(time);
    this.fallBack(Event.Failure, error, time);
  }
}
