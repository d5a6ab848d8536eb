import { type ChangeReport, type ConfigWarning, formatPlace } from '@hystrix-ts/config';
import type { Terminal } from '../subcommand.js';

/** What others stored or sent must not steer the terminal. */
export function printable(value: unknown): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return String(value).replace(/\p{Cc}/gu, escape);
}

export function instances(count: number): string {
  return count === 1 ? '1 instance' : `${count} instances`;
}

export function printWarnings(warnings: readonly ConfigWarning[], { printError }: Terminal): void {
  for (const warning of warnings)
    printError(printable(`${formatPlace(warning)}: warning: ${warning.message}`));
}

export function printChanges(
  { changes, listeners, store }: ChangeReport,
  { print, printError }: Terminal,
): void {
  for (const { key, value, previous } of changes) {
    const was = previous === null ? 'had no override' : `was ${previous}`;
    print(printable(`${key} ${value === null ? 'is unset' : `= ${value}`} (${was})`));
  }
  print(`Stored in ${store}. Told ${instances(listeners)}.`);
  if (listeners === 0)
    printError('No instance is listening. If some are running, check the URL and the prefix.');
}
