import { doNothing, isThenable } from '../support/functions.js';
import { isAsyncIterable, isObservable, type Observable, observableClassOf } from './kinds.js';

/** Where a stream's values go. Observables and iterables meet in this one form. */
export interface Sink {
  /** A promise asks the source to wait for it before the next value; an Observable cannot. */
  next(value: unknown): Promise<void> | undefined;
  complete(): void;
  error(error: unknown): void;
}

/** Lasts while somebody wants a stream's values. */
export class Lifetime {
  isOver = false;
  private cleanUps: (() => unknown)[] = [];

  onEnd(cleanUp: () => unknown): void {
    if (this.isOver) cleanUp();
    else this.cleanUps.push(cleanUp);
  }

  /** Cleans up at once. The promise tells when a generator's `finally` has run too. */
  end(): Promise<unknown> {
    this.isOver = true;
    return Promise.allSettled(this.cleanUps.splice(0).map((cleanUp) => cleanUp()));
  }
}

/** Starts a stream. Once the lifetime is over, the sink hears no more. */
export type Source = (sink: Sink, lifetime: Lifetime) => void;

function subscribe(observable: Observable, sink: Sink, lifetime: Lifetime): void {
  const Observable = observableClassOf(observable);
  // Through an Observable of our own, whose subscriber can be stopped even before `subscribe` returns.
  new Observable((subscriber) => {
    lifetime.onEnd(() => {
      try {
        subscriber.unsubscribe();
      } catch {
        // A teardown that throws has nobody left to tell, and must not keep the call from ending.
      }
    });
    return observable.subscribe(subscriber);
  }).subscribe({
    next: (value) => void sink.next(value),
    error: (error) => sink.error(error),
    complete: () => sink.complete(),
  });
}

async function pump(iterable: AsyncIterable<unknown>, sink: Sink, lifetime: Lifetime): Promise<void> {
  let isPulling = true;
  let isDone = false;
  try {
    const iterator = iterable[Symbol.asyncIterator]();
    lifetime.onEnd(() => {
      if (isDone) return undefined;
      const closed = (async () => iterator.return?.())().catch(doNothing);
      // A generator closes only after the step that it is in, which may never end.
      return isPulling ? undefined : closed;
    });
    while (!lifetime.isOver) {
      isPulling = true;
      const step = await iterator.next();
      isPulling = false;
      if (step.done || lifetime.isOver) break;
      await sink.next(step.value);
    }
  } catch (error) {
    isDone = true;
    if (!lifetime.isOver) sink.error(error);
    return;
  }
  isDone = true;
  if (!lifetime.isOver) sink.complete();
}

/** Sends whatever a body or fallback returned into a sink. Anything but a stream is a stream of one value. */
export function pour(result: unknown, sink: Sink, lifetime: Lifetime): void {
  if (lifetime.isOver) {
    if (isThenable(result)) result.then(undefined, doNothing);
  } else if (isObservable(result)) subscribe(result, sink, lifetime);
  else if (isAsyncIterable(result)) void pump(result, sink, lifetime);
  else if (isThenable(result)) {
    Promise.resolve(result).then(
      (value) => pour(value, sink, lifetime),
      (error: unknown) => lifetime.isOver || sink.error(error),
    );
  } else {
    void sink.next(result);
    if (!lifetime.isOver) sink.complete();
  }
}
