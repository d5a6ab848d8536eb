import type { AsyncLocalStorage } from 'node:async_hooks';
import { eventNames, type HystrixEvent } from '../metrics/events.js';

/** The command whose body or fallback is running. */
export interface RunningCommand {
  readonly commandKey: string;
  /** Aborts when this call times out or is interrupted. Pass it to whatever the body waits for. */
  readonly signal: AbortSignal;
  /** What has happened to the call so far. */
  readonly events: readonly HystrixEvent[];
}

/** What a body, or a fallback, sees of its call. The signal is made only if somebody reads it. */
export class CommandScope implements RunningCommand {
  #call: { readonly events: number };
  #controller: AbortController | undefined;
  #reason: (() => unknown) | undefined;

  constructor(
    readonly commandKey: string,
    call: { readonly events: number },
  ) {
    this.#call = call;
  }

  get events(): readonly HystrixEvent[] {
    return eventNames(this.#call.events);
  }

  get signal(): AbortSignal {
    if (this.#controller === undefined) {
      this.#controller = new AbortController();
      if (this.#reason !== undefined) this.#controller.abort(this.#reason());
    }
    return this.#controller.signal;
  }

  moveTo(call: { readonly events: number }): this {
    this.#call = call;
    return this;
  }

  abort(reason: () => unknown): void {
    this.#reason ??= reason;
    this.#controller?.abort(reason());
  }
}

/** Set by `/ambient`. Until then no call pays for tracking. */
export const ambient: { storage: AsyncLocalStorage<CommandScope | undefined> | undefined } = {
  storage: undefined,
};
