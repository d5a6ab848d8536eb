import type { CircuitState } from '../circuit/circuit.js';
import type { CommandState } from '../command/command-state.js';
import type { HystrixEvent } from '../metrics/events.js';
import { Emitter } from '../support/emitter.js';

/** A call has answered. */
export interface CommandEvent {
  readonly commandKey: string;
  readonly className: string | undefined;
  readonly groupKey: string;
  readonly events: readonly HystrixEvent[];
  readonly isResponseFromCache: boolean;
  /** Milliseconds from the call to its answer. */
  readonly duration: number;
  /** Why the body gave no result, even if a fallback then did. */
  readonly error?: unknown;
}

/** A circuit has changed its state. */
export interface CircuitEvent {
  readonly commandKey: string;
  readonly className: string | undefined;
  readonly groupKey: string;
  readonly partition: string | undefined;
  readonly from: CircuitState;
  readonly to: CircuitState;
}

export const commandEvents = new Emitter<CommandEvent>();
export const circuitEvents = new Emitter<CircuitEvent>();
/** The same changes with their command, since an event's names do not tell all namesakes apart. */
export const circuitChanges = new Emitter<{ readonly command: CommandState; readonly event: CircuitEvent }>();
/** The counts are about to be forgotten. */
export const resets = new Emitter<void>();
