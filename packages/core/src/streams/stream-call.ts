import { AsyncResource } from 'node:async_hooks';
import { Call } from '../call/call.js';
import type { Setback } from '../call/failures.js';
import type { Command } from '../command/command.js';
import type { CallObserver } from '../command/invoker.js';
import { ambient, type CommandScope } from '../context/command-scope.js';
import { Event, hasEvent } from '../metrics/events.js';
import { now } from '../time/clock.js';
import { Lifetime, pour, type Sink } from './source.js';

/** The stream by which a command showed that it gives streams. It serves the first subscription. */
export interface FirstStream {
  readonly stream: object;
  readonly scope: CommandScope | undefined;
}

function pourIn(scope: CommandScope | undefined, result: unknown, sink: Sink, lifetime: Lifetime): void {
  if (ambient.storage === undefined) pour(result, sink, lifetime);
  else ambient.storage.run(scope, pour, result, sink, lifetime);
}

const END = Symbol('end of stream');
const leavingReason = (): DOMException => new DOMException('The subscriber has left.', 'AbortError');

/** One subscription to a command that gives a stream. */
export class StreamCall extends Call {
  /** Of the body's stream, and then of the fallback's. */
  private upstream = new Lifetime();
  private closing: Promise<unknown> | undefined = undefined;
  private hasLeft = false;
  private leaveFallback: (() => void) | undefined = undefined;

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
      { succeed: () => sink.complete(), fail: (error) => sink.error(error) },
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
      next: (value) => this.resume(() => this.emit(value)),
      complete: () => this.resume(() => this.bodyReturned(END)),
      error: (error) => this.resume(() => this.bodyThrew(error)),
    };
    pourIn(ambient.storage && this.scope, result, sink, this.upstream);
    return true;
  }

  private emit(value: unknown): Promise<void> | undefined {
    const time = now();
    const { upstream } = this;
    if (this.isOverdue(time)) return void this.timeOut(time);
    if (this.command.options.isFailure !== undefined && this.refuses(value, time)) return void upstream.end();
    this.deadline?.cancel();
    // A trial may stream for hours; its first value is proof enough.
    if (this.period?.state === 'HALF_OPEN') {
      this.lane.circuit.record(this.period, false, time);
      this.period = undefined;
    }
    this.note(Event.Emit, time);
    return this.sink.next(value);
  }

  /** `isFailure` judges each value, and the end of the stream is none. */
  protected override refuses(value: unknown, time: number): boolean {
    return value !== END && super.refuses(value, time);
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
    this.release(time);
    super.abandon(reason, time);
    this.closing = this.upstream.end();
    this.observer?.bodyEnded?.();
  }

  protected override giveResult(value: unknown, time: number): void {
    void this.sink.next(value);
    super.giveResult(value, time);
  }

  protected override followFallback(
    result: unknown,
    setback: Setback,
    scope: CommandScope | undefined,
  ): boolean {
    void this.upstream.end();
    this.upstream = new Lifetime();
    this.leaveFallback = () => {
      this.closing = this.upstream.end();
      scope?.abort(leavingReason);
      this.note(Event.Cancelled, now());
      this.finish(now());
      this.lane.fallbacks.leave();
    };
    if (this.hasLeft) this.leaveFallback();
    const here = AsyncResource.bind(<Result>(task: () => Result): Result => task());
    const sink: Sink = {
      next: (value) => {
        this.note(Event.FallbackEmit, now());
        return here(() => this.sink.next(value));
      },
      complete: () => here(() => this.fallbackReturned(undefined, now())),
      error: (error) => here(() => this.fallbackThrew(setback, error)),
    };
    pourIn(scope, result, sink, this.upstream);
    return true;
  }

  /** The subscriber wants no more. The promise tells when the stream beneath has cleaned up. */
  leave(): Promise<unknown> | undefined {
    if (this.isAnswered) return undefined;
    const time = now();
    this.hasLeft = true;
    if (this.isDecided) this.leaveFallback?.();
    else {
      // A dependency that gave values was healthy, however early the subscriber had enough.
      this.decide(Event.Cancelled, this.hasEmitted ? false : undefined, time);
      this.abandon(leavingReason, time);
      this.finish(time);
    }
    return this.closing;
  }
}
