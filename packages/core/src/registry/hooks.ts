import type { Identity } from '../command/identity.js';
import type { Watcher } from './watcher.js';

/** What happens in place of the body. */
export type Fault = 'TIMEOUT' | { readonly error: unknown };

interface Hooks {
  /** Set by `/testing`. */
  faultFor: ((identity: Identity) => Fault | undefined) | undefined;
  /** Set by `/prometheus` and `/opentelemetry`. It outlasts a reset. */
  watcher: Watcher | undefined;
}

/** Where optional entries join a call. While a hook is unset, it costs the call one comparison. */
export const hooks: Hooks = { faultFor: undefined, watcher: undefined };
