import { replaying } from './replay.js';
import { type Rescue, rescued } from './rescue.js';
import { shapeOf } from './shape.js';
import { pour, pourMade, type Sink } from './source.js';

interface Sharing {
  /** Makes the stream anew, for a run that was cut short: a generator cannot be started twice. */
  again(): unknown;
  onError(): void;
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
      next: (value, canCatch) => (notice(), sink.next(value, canCatch)),
      complete: (returned) => (notice(), sink.complete(returned)),
      error: (error) => (notice(), sink.error(error)),
    };
    notice();
    pour(stream, noticing, lifetime);
    lifetime.onEnd(notice);
  });
}
