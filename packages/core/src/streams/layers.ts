import { replaying } from './replay.js';
import { shapeOf } from './shape.js';
import { pour, type Sink, type Source } from './source.js';

interface Sharing {
  /** Makes the stream anew, for a run that was cut short: a generator cannot be started twice. */
  again(): unknown;
  onError(): void;
}

/** For the cache: the function that gives each caller a replay of one run of the stream. */
export function shareStream(stream: object, { again, onError }: Sharing): () => unknown {
  let unused: unknown = stream;
  const source: Source = (sink, lifetime) => {
    const error = (thrown: unknown): void => {
      onError();
      sink.error(thrown);
    };
    try {
      const current = unused ?? again();
      unused = undefined;
      pour(current, { next: (value) => sink.next(value), complete: () => sink.complete(), error }, lifetime);
    } catch (thrown) {
      error(thrown);
    }
  };
  const shape = shapeOf(stream);
  const replay = replaying(source, false);
  return () => shape(replay);
}

/** For cache removal: the same stream, with `notice` called at its start, before each signal and at its end. */
export function watchStream(stream: object, notice: () => void): unknown {
  return shapeOf(stream)((sink, lifetime) => {
    const noticing: Sink = {
      next: (value) => (notice(), sink.next(value)),
      complete: () => (notice(), sink.complete()),
      error: (error) => (notice(), sink.error(error)),
    };
    notice();
    pour(stream, noticing, lifetime);
    lifetime.onEnd(notice);
  });
}
