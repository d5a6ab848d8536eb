import type { HystrixEvent } from '../metrics/events.js';
import { type CircuitEvent, circuitEvents, type CommandEvent, commandEvents } from '../registry/listeners.js';

/** What commands did, from `recordCommands()` until `stop()`. */
export interface CommandRecording {
  /** Each call, in the order of the answers. */
  readonly calls: readonly CommandEvent[];
  readonly circuitChanges: readonly CircuitEvent[];
  /** The events of each call to one command, named as `getUser` or `UserService.getUser`. */
  eventsOf(commandKey: string): (readonly HystrixEvent[])[];
  stop(): void;
  [Symbol.dispose](): void;
}

/** Starts recording every call and every change of a circuit, in any request context or none. */
export function recordCommands(): CommandRecording {
  const calls: CommandEvent[] = [];
  const circuitChanges: CircuitEvent[] = [];
  const stops = [
    commandEvents.on((call) => calls.push(call)),
    circuitEvents.on((change) => circuitChanges.push(change)),
  ];
  const stop = (): void => stops.forEach((stopOne) => stopOne());
  const eventsOf = (name: string): (readonly HystrixEvent[])[] =>
    calls
      .filter(({ commandKey, className }) => name === commandKey || name === `${className}.${commandKey}`)
      .map(({ events }) => events);
  return { calls, circuitChanges, eventsOf, stop, [Symbol.dispose]: stop };
}
