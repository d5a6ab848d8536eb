import { Hystrix, HystrixRequestContext } from 'hystrix-ts';
import { afterEach, beforeEach, vi } from 'vitest';

export const isLegacy = process.env.DECORATORS === 'legacy';
export const TIMEOUT = 'execution.isolation.thread.timeoutInMilliseconds';

export class Boom extends Error {}
export class Invalid extends Error {}
export class NotFound extends Error {}
export class UserNotFound extends NotFound {}

/** This test's warnings, and its finished calls as `commandKey[EVENTS]`. */
export const warnings: string[] = [];
export const calls: string[] = [];

let stopListening: () => void;

beforeEach(() => {
  vi.useFakeTimers();
  Hystrix.reset();
  warnings.length = calls.length = 0;
  vi.spyOn(process, 'emitWarning').mockImplementation((warning) => void warnings.push(String(warning)));
  stopListening = Hystrix.on('command', (call) => void calls.push(describeCall(call)));
});

afterEach(() => {
  stopListening();
  vi.restoreAllMocks();
  vi.useRealTimers();
});

export const describeCall = ({ commandKey, events }) => `${commandKey}[${events.join(', ')}]`;
export const sleep = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));
export const advance = (ms: number) => vi.advanceTimersByTimeAsync(ms);
export const never = () => new Promise<never>(() => {});
export const inRequest = HystrixRequestContext.run;
export const listed = (key: string) => Hystrix.commands().find(({ commandKey }) => commandKey === key)!;

export function fail(error: unknown = new Boom('body')): never {
  throw error;
}

/** Sets properties of one command; `null` removes one. */
export function configure(commandKey: string, properties: Record<string, any>) {
  const entries = Object.entries(properties).map(([name, value]) => [
    `hystrix.command.${commandKey}.${name}`,
    value,
  ]);
  Hystrix.configure(Object.fromEntries(entries));
}

export const forceOpen = (commandKey: string, isOpen = true) =>
  configure(commandKey, { 'circuitBreaker.forceOpen': isOpen });

/** Runs fake time until `call` has answered. */
export async function outcomeOf(call: () => unknown): Promise<{ value?: any; error?: any }> {
  let outcome;
  (async () => call())().then(
    (value) => (outcome = { value }),
    (error) => (outcome = { error }),
  );
  await advance(0);
  for (let waited = 0; !outcome && waited < 10_000; waited += 10) await advance(10);
  return outcome ?? fail(new Error('The call gave no answer in 10 seconds'));
}

/** What `call` throws synchronously. */
export function thrownBy(call: () => unknown): any {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}
