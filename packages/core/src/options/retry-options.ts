import type { AnyFunction } from '../support/functions.js';
import { aFunction, type Check, checkOptions, refuseOption } from './check.js';

export interface RetryOptions {
  /** How often the body may run, the first time included: from 1 to 100. Defaults to 3. */
  attempts?: number | undefined;
  /** Milliseconds between attempts, or a function of the failed attempt's number. Defaults to exponential with jitter. */
  backoff?: number | ((attempt: number, error: unknown) => number) | undefined;
  /** Whether an error is worth another attempt. Defaults to every error that counts as a failure. */
  // `any`, as in a promise's `catch`, so that the predicate may name the error type that it expects.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  when?: ((error: any, attempt: number) => boolean) | undefined;
}

export interface RetryPolicy {
  readonly attempts: number;
  readonly backoff?: number | AnyFunction;
  readonly when?: AnyFunction;
}

const DEFAULT_ATTEMPTS = 3;
const MOST_ATTEMPTS = 100;

const attempts: Check<number> = (written, option, owner) =>
  typeof written === 'number' && Number.isInteger(written) && written >= 1 && written <= MOST_ATTEMPTS
    ? written
    : refuseOption(written, option, owner, `a whole number from 1 to ${MOST_ATTEMPTS}`);

const backoff: Check<number | AnyFunction> = (written, option, owner) =>
  typeof written === 'function' || (typeof written === 'number' && written >= 0)
    ? (written as number | AnyFunction)
    : refuseOption(written, option, owner, 'milliseconds, or a function that gives them');

export const retryPolicy: Check<RetryPolicy> = (written, option, owner) => ({
  attempts: DEFAULT_ATTEMPTS,
  ...checkOptions(written, { attempts, backoff, when: aFunction }, `${owner}: ${option}`),
});
