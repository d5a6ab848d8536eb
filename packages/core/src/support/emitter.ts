import { describe } from './describe.js';
import { isThenable } from './functions.js';
import { warnOnce } from './warnings.js';

export type Listener<Event> = (event: Event) => unknown;

function report(error: unknown): void {
  warnOnce(`A Hystrix listener failed, which changes no call's result: ${describe(error)}`, 'listener');
}

/** Listeners whose errors never reach the code that emits. */
export class Emitter<Event> {
  /** Read this before building an event, so that no listener means no cost. */
  isHeard = false;
  private subscriptions: readonly { listener: Listener<Event> }[] = [];

  /** Returns the function that stops listening. */
  on(listener: Listener<Event>): () => void {
    const subscription = { listener };
    this.subscriptions = [...this.subscriptions, subscription];
    this.isHeard = true;
    return () => {
      this.subscriptions = this.subscriptions.filter((other) => other !== subscription);
      this.isHeard = this.subscriptions.length > 0;
    };
  }

  emit(event: Event): void {
    for (const { listener } of this.subscriptions) {
      try {
        const result = listener(event);
        if (isThenable(result)) result.then(undefined, report);
      } catch (error) {
        report(error);
      }
    }
  }
}
