import { AsyncLocalStorage } from 'node:async_hooks';
import { ambient, type CommandScope, type RunningCommand } from '../context/command-scope.js';

export type { RunningCommand };

const storage = new AsyncLocalStorage<CommandScope | undefined>();
ambient.storage = storage;

/** The command whose body or fallback is running, or `undefined` outside one. */
export function tryCurrentCommand(): RunningCommand | undefined {
  return storage.getStore();
}

/** The command whose body or fallback is running, anywhere below it and after any `await`. */
export function currentCommand(): RunningCommand {
  const command = storage.getStore();
  if (command !== undefined) return command;
  throw new Error(
    'currentCommand() was called outside a command. Call it below the body or fallback of a ' +
      '@HystrixCommand method, or use tryCurrentCommand() in code that also runs without one.',
  );
}
