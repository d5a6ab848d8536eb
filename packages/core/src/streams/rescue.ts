import { isDeepStrictEqual } from 'node:util';
import { MOST_REPLAYED } from './replay.js';
import { Lifetime, pourMade, type Sink, type Source } from './source.js';

/** Lets a caller make its own call when the one that it shared was cancelled by somebody else. */
export interface Rescue {
  isDue(): boolean;
  startOver(): unknown;
}

function cannotGoOn(cause: unknown): Error {
  return new Error(
    'This cached stream was cancelled by the caller who began it, and a new run could not be shown to begin ' +
      'with the same values. Leave a stream uncached if its runs differ.',
    { cause },
  );
}

/** Reads a new run past the values that the sink has had. If the run differs, where to go on is anyone's guess. */
function goOn({ startOver }: Rescue, had: unknown[], cause: unknown, sink: Sink, lifetime: Lifetime): void {
  const run = new Lifetime();
  lifetime.onEnd(() => run.end());
  let passed = 0;
  const giveUp = (): void => {
    void run.end();
    sink.error(cannotGoOn(cause));
  };
  const skipping: Sink = {
    next(value) {
      if (passed === had.length) return sink.next(value);
      if (!isDeepStrictEqual(value, had[passed++])) giveUp();
      return undefined;
    },
    complete: (returned) => (passed === had.length ? sink.complete(returned) : giveUp()),
    error: (error) => sink.error(error),
  };
  pourMade(startOver, skipping, run);
}

export function rescued(source: Source, rescue: Rescue): Source {
  return (sink, lifetime) => {
    const had: unknown[] = [];
    const rescuing: Sink = {
      next(value) {
        if (had.length <= MOST_REPLAYED) had.push(value);
        return sink.next(value);
      },
      complete: (returned) => sink.complete(returned),
      error(error) {
        if (!rescue.isDue()) sink.error(error);
        else if (had.length > MOST_REPLAYED) sink.error(cannotGoOn(error));
        else goOn(rescue, had, error, sink, lifetime);
      },
    };
    source(rescuing, lifetime);
  };
}
