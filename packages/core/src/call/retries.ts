import type { Circuit } from '../circuit/circuit.js';
import type { RetryPolicy } from '../options/retry-options.js';
import { describe } from '../support/describe.js';
import { isThenable } from '../support/functions.js';
import { warnOnce } from '../support/warnings.js';

const FIRST_DELAY = 50;
const LONGEST_DEFAULT_DELAY = 10_000;
const LONGEST_TIMER = 2 ** 31 - 1;

/** Doubles each time, less a random part of up to half, so that callers who failed together spread out. */
function exponentialWithJitter(attempt: number): number {
  return Math.min(FIRST_DELAY * 2 ** (attempt - 1), LONGEST_DEFAULT_DELAY) * (1 - Math.random() / 2);
}

/** An `async` option gives its answer too late, and its rejection must not end the process. */
function synchronous(answer: unknown): unknown {
  if (!isThenable(answer)) return answer;
  answer.then(undefined, () => {});
  throw new TypeError('It gave a promise, but must be synchronous');
}

const waitingBehind = new WeakMap<Circuit, Set<Retries>>();

/** No attempt can follow the circuit's opening, so those who wait for one need hold their slots no longer. */
export function endWaitsIfOpen(circuit: Circuit): void {
  const waiting = waitingBehind.get(circuit);
  if (waiting === undefined || waiting.size === 0) return;
  // Not from inside the call that opened it.
  void Promise.resolve().then(() => {
    if (circuit.state !== 'CLOSED') for (const retries of [...waiting]) retries.endWait();
  });
}

/** One call's attempts, and the wait between two of them. */
export class Retries {
  private failed = 0;
  private timer: NodeJS.Timeout | undefined = undefined;
  private proceed: (() => void) | undefined = undefined;

  constructor(
    private readonly policy: RetryPolicy,
    private readonly label: string,
    private readonly circuit: Circuit,
  ) {}

  get isWaiting(): boolean {
    return this.timer !== undefined;
  }

  allowsAnother(error: unknown): boolean {
    const { attempts, when } = this.policy;
    if (++this.failed >= attempts) return false;
    try {
      return when === undefined || Boolean(synchronous(when(error, this.failed)));
    } catch (thrown) {
      this.warn('when', `failed with ${describe(thrown)}, so the call was not retried`);
      return false;
    }
  }

  wait(error: unknown, proceed: () => void): void {
    const delay = Math.min(this.delayAfter(error), LONGEST_TIMER);
    this.proceed = proceed;
    this.timer = setTimeout(() => this.endWait(), delay);
    waitingBehind.set(this.circuit, (waitingBehind.get(this.circuit) ?? new Set<Retries>()).add(this));
  }

  /** Goes on now, if there is a wait. */
  endWait(): void {
    if (this.stopWaiting()) this.proceed!();
  }

  /** Returns whether there was a wait to stop. */
  stopWaiting(): boolean {
    const { isWaiting } = this;
    clearTimeout(this.timer);
    this.timer = undefined;
    waitingBehind.get(this.circuit)?.delete(this);
    return isWaiting;
  }

  private delayAfter(error: unknown): number {
    const { backoff = exponentialWithJitter } = this.policy;
    try {
      const delay = typeof backoff === 'number' ? backoff : synchronous(backoff(this.failed, error));
      if (typeof delay === 'number' && delay >= 0) return delay;
      this.warn('backoff', `gave ${describe(delay)} instead of milliseconds, so the default was used`);
    } catch (thrown) {
      this.warn('backoff', `failed with ${describe(thrown)}, so the default was used`);
    }
    return exponentialWithJitter(this.failed);
  }

  private warn(option: string, problem: string): void {
    const subject = `${this.label}: retry.${option}`;
    warnOnce(`${subject} ${problem}.`, subject);
  }
}
