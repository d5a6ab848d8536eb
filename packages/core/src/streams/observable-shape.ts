import { requirePeer } from '../support/peers.js';
import type { Observable, ObservableClass } from './kinds.js';
import { Lifetime, type Source } from './source.js';

/** For a command that is declared to give an Observable, and must give one before it has seen any. */
export function installedObservableClass(label: string): ObservableClass {
  return requirePeer<{ Observable: ObservableClass }>('rxjs', `${label}, which gives an Observable,`)
    .Observable;
}

export function observableOf(source: Source, Observable: ObservableClass): Observable {
  return new Observable((subscriber) => {
    const lifetime = new Lifetime();
    const end = (): void => void lifetime.end();
    let isEmitting = false;
    let hasLeft = false;
    subscriber.add(() => {
      hasLeft = true;
      // `firstValueFrom` leaves on the value, a moment before an HTTP call completes. That is no cancellation.
      if (isEmitting) void Promise.resolve().then(end);
      else end();
    });
    const next = (value: unknown): undefined => {
      if (hasLeft) return void end();
      isEmitting = true;
      subscriber.next(value);
      isEmitting = false;
    };
    source(
      { next, complete: () => subscriber.complete(), error: (error) => subscriber.error(error) },
      lifetime,
    );
  });
}
