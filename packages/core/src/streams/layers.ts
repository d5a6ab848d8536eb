import { replaying } from './replay.js';
import { shapeOf } from './shape.js';
import { type Lifetime, pour, type Sink, type Source } from './source.js';

interface Sharing {
  /** Makes the stream anew, for a run that was cut short: a generator cannot be started twice. */
  again(): unknown;
  onError(): void;
}

/** Lets a caller make its own call when the shared one was cancelled by somebody else before any value. */
export interface Rescue {
  isDue(): boolean;
  startOver(): unknown;
}

function pourMade(make: () => unknown, sink: Sink, lifetime: Lifetime): void {
  try {
    pour(make(), sink, lifetime);
  } catch (error) {
    sink.error(error);
  }
}

function rescued(source: Source, { isDue, startOver }: Rescue): Source {
  return (sink, lifetime) => {
    let hasEmitted = false;
    const rescuing: Sink = {
      next: (value) => ((hasEmitted = true), sink.next(value)),
      complete: (returned) => sink.complete(returned),
      error: (error) => {
        if (hasEmitted || !isDue()) sink.error(error);
        else pourMade(startOver, sink, lifetime);
      },
    };
    source(rescuing, lifetime);
  };
}

/** For the cache: the function that gives each caller a replay of one run of the stream. */
export function shareStream(stream: object, { again, onError }: Sharing): (rescue?: Rescue) => unknown {
  let isUsed = false;
  const replay = replaying((sink, lifetime) => {
    const make = isUsed ? again : (): unknown => stream;
    isUsed = true;
    const telling: Sink = {
      next: (value) => sink.next(value),
      complete: (returned) => sink.complete(returned),
      error: (error) => (onError(), sink.error(error)),
    };
    pourMade(make, telling, lifetime);
  });
  const shape = shapeOf(stream);
  return (rescue) => shape(rescue === undefined ? replay : rescued(replay, rescue));
}

/** For cache removal: the same stream, with `notice` called at its start, before each signal and at its end. */
export function watchStream(stream: object, notice: () => void): unknown {
  return shapeOf(stream)((sink, lifetime) => {
    const noticing: Sink = {
      next: (value) => (notice(), sink.next(value)),
      complete: (returned) => (notice(), sink.complete(returned)),
      error: (error) => (notice(), sink.error(error)),
    };
    notice();
    pour(stream, noticing, lifetime);
    lifetime.onEnd(notice);
  });
}
