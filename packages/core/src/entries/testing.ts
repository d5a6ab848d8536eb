import { refuseOption } from '../options/check.js';
import { registry } from '../registry/registry.js';
import { isObject } from '../support/functions.js';
import { forceOpen } from '../testing/circuits.js';
import { addFault, type FaultOptions } from '../testing/faults.js';

export type { FaultOptions };
export { type CommandRecording, recordCommands } from '../testing/recorder.js';

function checked(commandKey: string, caller: string): string {
  if (typeof commandKey === 'string' && commandKey.trim() !== '') return commandKey;
  return refuseOption(
    commandKey,
    'the command key',
    caller,
    "a name such as 'getUser' or 'UserService.getUser'",
  );
}

/** Holds a command's circuit open until `closeCircuit`, `Hystrix.reset` or the function that this returns. */
export function openCircuit(commandKey: string): () => void {
  forceOpen(checked(commandKey, 'openCircuit'), true);
  return () => forceOpen(commandKey, null);
}

/** Closes a command's circuit, however it came to be open, and forgets its failures. New ones can open it again. */
export function closeCircuit(commandKey: string): void {
  forceOpen(checked(commandKey, 'closeCircuit'), false);
  for (const state of registry.commands.all) {
    if (state.identity.names.includes(commandKey)) for (const lane of state.lanes()) lane.circuit.reset();
  }
}

/** Makes calls time out at once, without running the body. Returns the function that undoes this. */
export function forceTimeout(commandKey: string, options?: FaultOptions): () => void {
  return addFault('forceTimeout', checked(commandKey, 'forceTimeout'), 'TIMEOUT', options);
}

/** Makes calls fail as if the body had thrown, without running it. Returns the function that undoes this. */
export function forceFailure(
  commandKey: string,
  error: unknown = new Error(`${commandKey} was forced to fail.`),
  options?: FaultOptions,
): () => void {
  if (isObject(error) && !(error instanceof Error) && Object.keys(error).join() === 'times')
    refuseOption(
      error,
      'the second argument',
      'forceFailure',
      'the error (or undefined), with the options after it',
    );
  return addFault('forceFailure', checked(commandKey, 'forceFailure'), { error }, options);
}
