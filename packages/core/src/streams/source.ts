import { AsyncResource } from 'node:async_hooks';
import { doNothing, isThenable } from '../support/functions.js';
import { isAsyncIterable, isObservable, type Observable, observableClassOf } from './kinds.js';

export type Step = IteratorResult<unknown, unknown>;

/** How a reader wants an iterator's next step taken, if not by a bare `next()`. */
export type Reply = (iterator: AsyncIterator<unknown, unknown, unknown>) => Promise<Step>;

/** Asks a source to wait before its next value. An Observable cannot. */
export type Pause = Promise<Reply | undefined> | undefined;

/** Where a stream's values go. Observables and iterables meet in this one form. */
export interface Sink {
  /** `canCatch` says that the source is an iterator with `throw`, and will heed the reply. */
  next(value: unknown, canCatch?: boolean): Pause;
  /** `returned` is a generator's return value. */
  complete(returned?: unknown): void;
  error(error: unknown): void;
}

/** Lasts while somebody wants a stream's values. */
export class Lifetime {
  isOver = false;
  /** Called when the subscriber has left, if the end is put off to let the stream complete. */
  onLinger: (() => void) | undefined = undefined;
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

export type InContext = <Result>(task: () => Result) => Result;

/** The function that runs a task in the async context that is current now. */
export function captureContext(): InContext {
  const resource = new AsyncResource('HystrixStream');
  return (task) => resource.runInAsyncScope(task);
}

/** A Node stream's iterator does not close while a read is pending, nor before the first. */
function destroyIfNodeStream(stream: object): void {
  const { pipe, destroy } = stream as { pipe?: unknown; destroy?: unknown };
  if (typeof pipe === 'function' && typeof destroy === 'function') destroy.call(stream);
}

function subscribe(observable: Observable, sink: Sink, lifetime: Lifetime): void {
  const Observable = observableClassOf(observable);
  const inContext = captureContext();
  // Through an Observable of our own, whose subscriber can be stopped even before `subscribe` returns.
  new Observable((subscriber) => {
    lifetime.onEnd(() => {
      try {
        inContext(() => subscriber.unsubscribe());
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
  let returned: unknown;
  let reply: Reply | undefined;
  const inContext = captureContext();
  try {
    const iterator = iterable[Symbol.asyncIterator]();
    const close = async (): Promise<unknown> => {
      destroyIfNodeStream(iterable);
      return iterator.return?.();
    };
    lifetime.onEnd(() => {
      if (isDone) return undefined;
      const closed = inContext(close).catch(doNothing);
      // A generator closes only after the step that it is in, which may never end.
      return isPulling ? undefined : closed;
    });
    while (!lifetime.isOver) {
      isPulling = true;
      const step = await (reply === undefined ? iterator.next() : reply(iterator));
      isPulling = false;
      if (step.done) returned = step.value;
      if (step.done || lifetime.isOver) break;
      reply = await sink.next(step.value, iterator.throw !== undefined);
    }
  } catch (error) {
    isDone = true;
    if (!lifetime.isOver) sink.error(error);
    return;
  }
  isDone = true;
  if (!lifetime.isOver) sink.complete(returned);
}

/** Lets go of a result that came too late to be read. */
function discard(result: unknown): void {
  if (isThenable(result)) Promise.resolve(result).then(discard).catch(doNothing);
  else if (isAsyncIterable(result)) destroyIfNodeStream(result);
}

/** Sends whatever a body or fallback returned into a sink. Anything but a stream is a stream of one value. */
export function pour(result: unknown, sink: Sink, lifetime: Lifetime): void {
  if (lifetime.isOver) discard(result);
  else if (isObservable(result)) subscribe(result, sink, lifetime);
  else if (isAsyncIterable(result)) void pump(result, sink, lifetime);
  else if (isThenable(result)) {
    Promise.resolve(result)
      .then((value) => pour(value, sink, lifetime))
      .catch((error: unknown) => lifetime.isOver || sink.error(error));
  } else {
    void sink.next(result);
    if (!lifetime.isOver) sink.complete();
  }
}

/** As `pour`, for a result that has yet to be made, which may throw. */
export function pourMade(make: () => unknown, sink: Sink, lifetime: Lifetime): void {
  try {
    pour(make(), sink, lifetime);
  } catch (error) {
    sink.error(error);
  }
}
