import { requirePeer } from '../support/peers.js';
import type { Observable, ObservableClass } from './kinds.js';
import { Lifetime, type Source } from './source.js';

/** For a command that is declared to give an Observable, and must give one before it has seen any. */
export function installedObservableClass(label: string): ObservableClass {
  return requirePeer<{ Observable: ObservableClass }>('rxjs', `${label}, which gives an Observable,`)
    .Observable;
}

/**
 * `firstValueFrom` leaves on the first value, a moment before an HTTP call completes, and that is no cancellation.
 * So the lifetime of a subscriber who leaves just then lingers until the next signal or promise job.
 */
export function observableOf(source: Source, Observable: ObservableClass): Observable {
  return new Observable((subscriber) => {
    const lifetime = new Lifetime();
    let hasEmitted = false;
    let mayLinger = false;
    let hasLeft = false;
    subscriber.add(() => {
      hasLeft = true;
      if (mayLinger) lifetime.onLinger?.();
      else void lifetime.end();
    });
    const next = (value: unknown): undefined => {
      if (hasLeft) return void lifetime.end();
      if (hasEmitted) return void subscriber.next(value);
      // Queued before the value goes out, so that the call is over when whoever awaits the value goes on.
      void Promise.resolve().then(() => hasLeft && lifetime.end());
      hasEmitted = mayLinger = true;
      subscriber.next(value);
      mayLinger = false;
    };
    source(
      { next, complete: () => subscriber.complete(), error: (error) => subscriber.error(error) },
      lifetime,
    );
  });
}
