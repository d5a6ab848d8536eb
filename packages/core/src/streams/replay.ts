import { captureContext, type InContext, Lifetime, type Pause, type Sink, type Source } from './source.js';

/** Past this many values a stream is no longer kept, and a late subscriber starts it afresh. */
export const MOST_REPLAYED = 10_000;
/** How far an eager iterable runs before its first reader comes. */
const READ_AHEAD = 16;

/** Readers hold their own places in the chain, so what all have passed can be collected once `start` is let go. */
interface Link {
  readonly value: unknown;
  next: Link | undefined;
}

interface Reader {
  readonly sink: Sink;
  readonly lifetime: Lifetime;
  readonly inContext: InContext;
  at: Link;
  isPaused: boolean;
}

/** One run of a source, which readers can join from its beginning. */
class Recording implements Sink {
  readonly lifetime = new Lifetime();
  private last: Link = { value: undefined, next: undefined };
  private start: Link | undefined = this.last;
  private length = 0;
  private ending: ((sink: Sink) => void) | undefined = undefined;
  private askForMore: ((reply?: undefined) => void) | undefined = undefined;
  private isForsaken = false;
  private readonly readers = new Set<Reader>();

  get isJoinable(): boolean {
    return this.start !== undefined;
  }

  join(sink: Sink, lifetime: Lifetime): void {
    const reader = { sink, lifetime, inContext: captureContext(), at: this.start!, isPaused: false };
    this.readers.add(reader);
    lifetime.onEnd(() => this.readers.delete(reader) && this.stopIfUnread());
    this.serve(reader);
  }

  next(value: unknown): Pause {
    this.last = this.last.next = { value, next: undefined };
    if (++this.length > MOST_REPLAYED) {
      this.start = undefined;
      void this.stopIfUnread();
    }
    const readers = [...this.readers];
    for (const reader of readers) this.serve(reader);
    const isWanted =
      readers.length === 0 ? this.length < READ_AHEAD : readers.some(({ isPaused }) => !isPaused);
    if (isWanted) return undefined;
    if (this.isForsaken) void this.stopIfUnread();
    return new Promise((resolve) => (this.askForMore = resolve));
  }

  /** No reader can join any more, so a run that waits for one would hold its slot for ever. */
  forsake(): void {
    this.isForsaken = true;
    if (this.length >= READ_AHEAD) void this.stopIfUnread();
  }

  complete(returned?: unknown): void {
    this.end((sink) => sink.complete(returned));
  }

  error(error: unknown): void {
    this.end((sink) => sink.error(error));
  }

  private end(ending: (sink: Sink) => void): void {
    this.ending = ending;
    for (const reader of [...this.readers]) this.serve(reader);
  }

  /** A run that was cut short is not worth replaying. */
  private stopIfUnread(): Promise<unknown> | undefined {
    if (this.readers.size > 0 || this.ending !== undefined) return undefined;
    this.start = undefined;
    return this.lifetime.end();
  }

  private serve(reader: Reader): void {
    while (!reader.isPaused && !reader.lifetime.isOver) {
      const link = reader.at.next;
      if (link === undefined) {
        const { ending } = this;
        if (ending === undefined) this.askForMore?.();
        else if (this.readers.delete(reader)) reader.inContext(() => ending(reader.sink));
        return;
      }
      reader.at = link;
      const pause = reader.inContext(() => reader.sink.next(link.value));
      reader.isPaused = pause !== undefined;
      void pause?.then(() => {
        reader.isPaused = false;
        this.serve(reader);
      });
    }
  }
}

const dropped = new FinalizationRegistry<Recording>((recording) => recording.forsake());

function sharing(source: Source, recording: Recording | undefined): Source {
  return (sink, lifetime) => {
    if (recording?.isJoinable) return recording.join(sink, lifetime);
    const fresh = (recording = new Recording());
    fresh.join(sink, lifetime);
    source(fresh, fresh.lifetime);
  };
}

/** A source whose subscribers share one run, each from its first value. The first of them starts it. */
export function replaying(source: Source): Source {
  return sharing(source, undefined);
}

/** As `replaying`, but the run starts now. An Observable never waits for a reader, so it is left to finish. */
export function startedEagerly(source: Source, waitsForReader: boolean): Source {
  const recording = new Recording();
  source(recording, recording.lifetime);
  const shared = sharing(source, recording);
  if (waitsForReader) dropped.register(shared, recording);
  return shared;
}
