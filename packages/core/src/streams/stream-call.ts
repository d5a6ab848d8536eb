import { Call } from '../call/call.js';
import type { Setback } from '../call/failures.js';
import type { Command } from '../command/command.js';
import { NO_FALLBACK } from '../command/fallback.js';
import type { CallObserver } from '../command/invoker.js';
import { ambient, type CommandScope } from '../context/command-scope.js';
import { Event, hasEvent } from '../metrics/events.js';
import { now } from '../time/clock.js';
import { captureContext, Lifetime, type Pause, pour, type Sink } from './source.js';

/** The stream by which a command showed that it gives streams. It serves the first subscription. */
export interface FirstStream {
  readonly stream: object;
  readonly scope: CommandScope | undefined;
}

/** Stands for the end of a stream where a call expects a result. */
class End {
  constructor(readonly returned: unknown) {}
}

const leavingReason = (): DOMException => new DOMException('The subscriber has left.', 'AbortError');

/** One subscription to a command that gives a stream. */
export class StreamCall extends Call {
  /** Of the body's stream, and then of the fallback's. */
  private upstream = new Lifetime();
  private closing: Promise<unknown> | undefined = undefined;
  private hasLeft = false;
  /** The call is over as a failure, and the rest of its stream goes to the subscriber unjudged. */
  private isPassingOn = false;
  /** The subscriber's wish to wait after the value that began that. */
  private pause: Pause = undefined;
  private runningFallback: { readonly scope: CommandScope | undefined } | undefined = undefined;

  constructor(
    command: Command,
    instance: unknown,
    args: unknown[],
    observer: CallObserver | undefined,
    private readonly sink: Sink,
    private first: FirstStream | undefined,
  ) {
    super(
      command,
      instance,
      args,
      { succeed: (end) => sink.complete((end as End).returned), fail: (error) => sink.error(error) },
      observer,
    );
    this.bodyScope = first?.scope?.moveTo(this);
  }

  private get hasEmitted(): boolean {
    return hasEvent(this.events, Event.Emit);
  }

  protected override callBody(): unknown {
    const { first } = this;
    this.first = undefined;
    return first?.stream ?? super.callBody();
  }

  protected override followBody(result: unknown): boolean {
    this.upstream = new Lifetime();
    this.suspend();
    if (this.isDecided) void this.upstream.end();
    const sink: Sink = {
      next: (value, canCatch) => this.resume(() => this.emit(value, canCatch)),
      complete: (returned) =>
        this.resume(() =>
          this.isPassingOn ? this.sink.complete(returned) : this.bodyReturned(new End(returned)),
        ),
      error: (error) => this.resume(() => this.streamFailed(error)),
    };
    this.read(result, sink, ambient.storage && this.scope);
    return true;
  }

  /** Reading a stream is what runs its code. */
  protected read(result: unknown, sink: Sink, scope: CommandScope | undefined): void {
    if (ambient.storage === undefined) pour(result, sink, this.upstream);
    else ambient.storage.run(scope, pour, result, sink, this.upstream);
  }

  private streamFailed(error: unknown): void {
    if (this.hasLeft) void this.leave();
    else if (this.isPassingOn) this.sink.error(error);
    else this.bodyThrew(error);
  }

  private emit(value: unknown, canCatch: boolean | undefined): Pause {
    if (this.hasLeft) return void this.leave();
    if (this.isPassingOn) return this.sink.next(value, canCatch);
    // A stream may answer its signal's abort with a value.
    if (this.isDecided) return undefined;
    const time = now();
    if (this.isOverdue(time)) return void this.timeOut(time);
    if (this.command.options.isFailure !== undefined && this.objectsTo(value, time)) return this.pause;
    this.deadline?.cancel();
    // A trial may stream for hours; its first value is proof enough.
    if (this.period?.state === 'HALF_OPEN') {
      this.lane.circuit.record(this.period, false, time);
      this.period = undefined;
    }
    this.note(Event.Emit, time);
    return this.sink.next(value, canCatch);
  }

  private objectsTo(value: unknown, time: number): boolean {
    const { upstream } = this;
    if (!this.refuses(value, time)) return false;
    if (!this.isPassingOn) void upstream.end();
    return true;
  }

  /** `isFailure` judges each value, and the end of the stream is none. */
  protected override refuses(value: unknown, time: number): boolean {
    return !(value instanceof End) && super.refuses(value, time);
  }

  protected override isOverdue(time: number): boolean {
    return !this.hasEmitted && super.isOverdue(time);
  }

  /** Another attempt would repeat the values that the subscriber already has. */
  protected override mayRetry(): boolean {
    return !this.hasEmitted && super.mayRetry();
  }

  /** A stream can be told to stop, so unlike a promise it does not keep its slot. */
  protected override abandon(reason: (() => unknown) | undefined, time: number): void {
    super.abandon(reason, time);
    this.closing = this.upstream.end();
    this.release(time);
    this.observer?.bodyEnded?.();
  }

  /** With no fallback, the subscriber gets a refused value and those after it. To stop there would pass for the end. */
  protected override giveResult(value: unknown, time: number): void {
    this.isPassingOn = !this.upstream.isOver;
    this.finish(time);
    this.pause = this.sink.next(value);
    if (!this.isPassingOn) this.sink.complete();
  }

  protected override followFallback(
    result: unknown,
    setback: Setback,
    scope: CommandScope | undefined,
  ): boolean {
    void this.upstream.end();
    this.upstream = new Lifetime();
    this.runningFallback = { scope };
    if (this.hasLeft) this.leaveFallback();
    const here = captureContext();
    const sink: Sink = {
      next: (value, canCatch) => {
        if (value === NO_FALLBACK) {
          void this.upstream.end();
          return void here(() => this.fallbackProvedMissing(setback, now()));
        }
        this.note(Event.FallbackEmit, now());
        return here(() => this.sink.next(value, canCatch));
      },
      complete: (returned) => here(() => this.fallbackReturned(new End(returned), now())),
      error: (error) => here(() => this.fallbackThrew(setback, error)),
    };
    this.read(result, sink, scope);
    return true;
  }

  private leaveFallback(): void {
    if (this.runningFallback === undefined) return;
    this.closing = this.upstream.end();
    this.runningFallback.scope?.abort(leavingReason);
    this.note(Event.Cancelled, now());
    this.finish(now());
    this.lane.fallbacks.leave();
  }

  /** The subscriber has left. The slot is free at once, though the stream may yet complete as a success. */
  linger(): void {
    this.hasLeft = true;
    this.release(now());
  }

  /** The subscriber wants no more. The promise tells when the stream beneath has cleaned up. */
  leave(): Promise<unknown> | undefined {
    if (this.isAnswered) return this.isPassingOn ? this.upstream.end() : undefined;
    const time = now();
    this.hasLeft = true;
    if (this.isDecided) this.leaveFallback();
    else {
      // A dependency that gave values was healthy, however early the subscriber had enough.
      this.decide(Event.Cancelled, this.hasEmitted ? false : undefined, time);
      this.abandon(leavingReason, time);
      this.finish(time);
    }
    return this.closing;
  }
}
