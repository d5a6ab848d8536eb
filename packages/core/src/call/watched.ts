/** The calls that are made while monitoring is on. They are classes of their own so that the others pay nothing. */
import type { Command } from '../command/command.js';
import type { CommandScope } from '../context/command-scope.js';
import { hooks } from '../registry/hooks.js';
import type { CallEnd, CallWatch, Watcher } from '../registry/watcher.js';
import type { Sink } from '../streams/source.js';
import { StreamCall } from '../streams/stream-call.js';
import { now } from '../time/clock.js';
import { Call } from './call.js';
import { CallRecord } from './call-record.js';
import type { Setback } from './failures.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript demands this signature of a mixin.
type CallClass<Instance = Call> = new (...args: any[]) => Instance;

interface Watched {
  within<Result>(task: () => Result): Result;
}

function watched<Base extends CallClass>(base: Base): Base & CallClass<Watched> {
  return class extends base {
    private watch: CallWatch | undefined = undefined;
    private attempts = 0;
    private fallbackFailure: CallEnd['fallbackFailure'] = undefined;
    private hasEnded = false;

    override begin(): void {
      this.watch = hooks.watcher?.watchCall(this);
      super.begin();
    }

    protected override callBody(): unknown {
      this.attempts++;
      return this.within(() => this.started(super.callBody()));
    }

    protected override callFallback(scope: CommandScope | undefined): unknown {
      return this.within(() => this.started(super.callFallback(scope)));
    }

    within<Result>(task: () => Result): Result {
      return this.watch === undefined ? task() : this.watch.around(task);
    }

    protected override fallbackThrew(setback: Setback, error: unknown): void {
      this.fallbackFailure = { error };
      super.fallbackThrew(setback, error);
    }

    override withdraw(): void {
      super.withdraw();
      this.endWatch(now());
    }

    override close(time: number): void {
      super.close(time);
      this.endWatch(time);
    }

    /** A lazy thenable does its work in `then`, which must happen within the watch too. */
    private started(result: unknown): unknown {
      return !(this instanceof StreamCall) && this.mustAwait(result) ? Promise.resolve(result) : result;
    }

    private endWatch(time: number): void {
      if (this.hasEnded) return;
      this.hasEnded = true;
      const { attempts, fallbackFailure } = this;
      this.watch?.end({ duration: time - this.startedAt, attempts, fallbackFailure });
    }
  };
}

export const WatchedCall = watched(Call);

export class WatchedStreamCall extends watched(StreamCall) {
  protected override read(result: unknown, sink: Sink, scope: CommandScope | undefined): void {
    this.within(() => super.read(result, sink, scope));
  }
}

export class WatchedHit extends CallRecord {
  private readonly onClose: (() => void) | undefined;

  constructor(command: Command, watcher: Watcher) {
    super(command);
    this.onClose = watcher.watchHit(this);
  }

  override close(time: number): void {
    super.close(time);
    this.onClose?.();
  }
}
