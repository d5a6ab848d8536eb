import { AsyncResource } from 'node:async_hooks';
import { debuglog } from 'node:util';
import type { Command } from '../command/command.js';
import { NO_FALLBACK } from '../command/fallback.js';
import type { CallObserver } from '../command/invoker.js';
import type { Lane } from '../command/lane.js';
import { ambient, CommandScope } from '../context/command-scope.js';
import { HystrixDefinitionException } from '../exceptions.js';
import { Event } from '../metrics/events.js';
import { describe } from '../support/describe.js';
import { isThenable } from '../support/functions.js';
import { now } from '../time/clock.js';
import type { Answer } from './answer.js';
import { CallRecord } from './call-record.js';
import { errorForCaller, fallbackRejection, type Setback } from './failures.js';

const debug = debuglog('hystrix');

/** The end of a call: its fallback, and its answer. */
export abstract class Recovery extends CallRecord {
  readonly lane: Lane;
  /** A result that `isFailure` objected to. With no fallback, the caller gets it after all. */
  protected refusedResult: { readonly value: unknown } | undefined = undefined;
  /** When the body began; negative if it never did. */
  protected bodyStartedAt = -1;

  constructor(
    command: Command,
    protected readonly instance: unknown,
    protected readonly args: unknown[],
    protected readonly answer: Answer,
    protected readonly observer: CallObserver | undefined,
  ) {
    super(command);
    const { partitionKey } = command.options;
    this.lane = partitionKey ? this.state.laneOf(partitionKey.apply(instance, args)) : this.state.lane;
  }

  protected fallBack(setback: Setback, error: unknown, time: number): void {
    this.error = error;
    const { command, settings } = this;
    const gate = this.lane.fallbacks;
    if (!settings.usesFallback) return this.giveUp(setback, time);
    if (command.fallback === undefined) return this.missFallback(setback, time);
    if (settings.fallbackLimit === 0) return this.refuseFallback(setback);
    // A synchronous caller cannot be held, and its fallback overlaps no other.
    if (gate.hasRoom || command.executionType === 'SYNCHRONOUS') return this.runFallback(setback, time);
    gate.hold(
      AsyncResource.bind((isAdmitted: boolean) =>
        isAdmitted ? this.runFallback(setback, now()) : this.refuseFallback(setback),
      ),
    );
  }

  private runFallback(setback: Setback, time: number): void {
    this.lane.fallbacks.enter();
    const scope = ambient.storage && new CommandScope(this.command.identity.key, this);
    let result: unknown;
    try {
      result = this.callFallback(scope);
      if (result !== NO_FALLBACK && this.followFallback(result, setback, scope)) return;
    } catch (thrown) {
      return this.fallbackThrew(setback, thrown);
    }
    if (result === NO_FALLBACK) return this.fallbackProvedMissing(setback, time);
    // A refused call is over in less time than it takes to read the clock again.
    this.fallbackReturned(result, this.bodyStartedAt < 0 ? time : now());
  }

  protected callFallback(scope: CommandScope | undefined): unknown {
    const { instance, args, error } = this;
    const fallback = this.command.fallback!;
    return scope
      ? ambient.storage!.run(scope, fallback, instance, args, error)
      : fallback(instance, args, error);
  }

  /** Waits for a result that is not yet there, and returns whether this is one. */
  protected followFallback(result: unknown, setback: Setback, _scope: CommandScope | undefined): boolean {
    if (!this.mustAwait(result)) return false;
    Promise.resolve(result).then(
      (value) =>
        value === NO_FALLBACK
          ? this.fallbackProvedMissing(setback, now())
          : this.fallbackReturned(value, now()),
      (thrown: unknown) => this.fallbackThrew(setback, thrown),
    );
    return true;
  }

  protected mustAwait(result: unknown): result is PromiseLike<unknown> {
    return isThenable(result) && !this.command.isSynchronous;
  }

  protected fallbackReturned(value: unknown, time: number): void {
    this.note(Event.FallbackSuccess, time);
    if (debug.enabled)
      debug('%s fell back after %s', describe(this.command.identity.label), describe(this.error));
    this.succeed(value, time);
    this.lane.fallbacks.leave();
  }

  protected fallbackProvedMissing(setback: Setback, time: number): void {
    this.missFallback(setback, time);
    this.lane.fallbacks.leave();
  }

  protected fallbackThrew(setback: Setback, error: unknown): void {
    const time = now();
    this.note(Event.FallbackFailure, time);
    this.fail(
      error instanceof HystrixDefinitionException ? error : errorForCaller(this, setback, { error }),
      time,
    );
    this.lane.fallbacks.leave();
  }

  private refuseFallback(setback: Setback): void {
    const time = now();
    this.note(Event.FallbackRejection, time);
    this.fail(fallbackRejection(this, setback), time);
  }

  private missFallback(setback: Setback, time: number): void {
    this.note(Event.FallbackMissing, time);
    this.giveUp(setback, time);
  }

  private giveUp(setback: Setback, time: number): void {
    if (setback === Event.Failure && this.refusedResult) this.giveResult(this.refusedResult.value, time);
    else this.fail(errorForCaller(this, setback), time);
  }

  protected giveResult(value: unknown, time: number): void {
    this.succeed(value, time);
  }

  protected succeed(value: unknown, time: number): void {
    this.finish(time);
    this.answer.succeed(value);
  }

  protected fail(error: unknown, time: number): void {
    this.state.metrics.events.add(Event.ExceptionThrown, time);
    this.finish(time);
    this.answer.fail(error);
  }

  protected finish(time: number): void {
    if (this.bodyStartedAt >= 0 && this.settings.keepsPercentiles) {
      this.state.metrics.totalLatency.add(time - this.startedAt, time);
    }
    this.close(time);
    this.observer?.answered?.(this);
  }
}
