import type { RetryPolicy } from '../options/retry-options.js';
import { describe } from '../support/describe.js';
import { warnOnce } from '../support/warnings.js';

const FIRST_DELAY = 50;
const LONGEST_DEFAULT_DELAY = 10_000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Doubles each time, less a random part of up to half, so that callers who failed together spread out. */
function exponentialWithJitter(attempt: number): number {
  return Math.min(FIRST_DELAY * 2 ** (attempt - 1), LONGEST_DEFAULT_DELAY) * (1 - Math.random() / 2);
}

/** One call's attempts, and the wait between two of them. */
export class Retries {
  private failed = 0;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly policy: RetryPolicy,
    private readonly label: string,
  ) {}

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  allowsAnother(error: unknown): boolean {
    const { attempts, when } = this.policy;
    if (++this.failed >= attempts) return false;
    try {
      return when === undefined || Boolean(when(error, this.failed));
    } catch (thrown) {
      this.warn('when', `threw ${describe(thrown)}, so the call was not retried`);
      return false;
    }
  }

  wait(error: unknown, proceed: () => void): void {
    const delay = Math.min(this.delayAfter(error), LONGEST_TIMER);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      proceed();
    }, delay);
  }

  /** Returns whether there was a wait to stop. */
  stopWaiting(): boolean {
    const { isWaiting } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    return isWaiting;
  }

  private delayAfter(error: unknown): number {
    const { backoff = exponentialWithJitter } = this.policy;
    try {
      const delay = typeof backoff === 'number' ? backoff : backoff(this.failed, error);
      if (typeof delay === 'number' && delay >= 0) return delay;
      this.warn('backoff', `gave ${describe(delay)} instead of milliseconds, so the default was used`);
    } catch (thrown) {
      this.warn('backoff', `threw ${describe(thrown)}, so the default was used`);
    }
    return exponentialWithJitter(this.failed);
  }

  private warn(option: string, problem: string): void {
    const subject = `${this.label}: retry.${option}`;
    warnOnce(`${subject} ${problem}.`, subject);
  }
}
