import type { Pool } from '../bulkhead/pool.js';
import { type FailureType, HystrixDefinitionException, HystrixRuntimeException } from '../exceptions.js';
import { Event } from '../metrics/events.js';
import { TIMEOUT_PROPERTY } from '../properties/table.js';
import { describe } from '../support/describe.js';
import { doNothing, isThenable } from '../support/functions.js';
import type { CallRecord } from './call-record.js';

/** The events after which a fallback is sought. */
export type Setback =
  Event.Failure | Event.Timeout | Event.ShortCircuited | Event.ThreadPoolRejected | Event.SemaphoreRejected;

const FAILURE_TYPES: Readonly<Record<Setback, FailureType>> = {
  [Event.Failure]: 'COMMAND_EXCEPTION',
  [Event.Timeout]: 'TIMEOUT',
  [Event.ShortCircuited]: 'SHORTCIRCUIT',
  [Event.ThreadPoolRejected]: 'REJECTED_THREAD_EXECUTION',
  [Event.SemaphoreRejected]: 'REJECTED_SEMAPHORE_EXECUTION',
};

function poolLimits(pool: Pool): string {
  const size =
    pool.maximumSize > pool.coreSize ? `maximumSize=${pool.maximumSize}` : `coreSize=${pool.coreSize}`;
  if (pool.queuePlaces === 0) return size;
  return `${size}, maxQueueSize=${pool.queuePlaces}, queueSizeRejectionThreshold=${pool.refusalThreshold}`;
}

/** What happened, with the property that set the limit. */
function explain({ command, settings, pool }: CallRecord, setback: Setback): string {
  const { label } = command.identity;
  switch (setback) {
    case Event.Failure:
      return `${label} failed`;
    case Event.Timeout:
      return `${label} timed out (${TIMEOUT_PROPERTY}=${settings.timeout})`;
    case Event.ShortCircuited:
      return `${label} short-circuited (${settings.openCircuitReason})`;
    case Event.ThreadPoolRejected:
      return `${label} was rejected by its full pool '${pool!.key}' (${poolLimits(pool!)})`;
    case Event.SemaphoreRejected:
      return `${label} was rejected (execution.isolation.semaphore.maxConcurrentRequests=${settings.semaphoreLimit})`;
  }
}

/**
 * A `HystrixRuntimeException` that never ran `Error`'s constructor, which costs more than a whole refused call
 * even with no stack trace. Only fallbacks and listeners see one; a caller always gets the real thing.
 */
class Refusal {
  constructor(
    readonly message: string,
    readonly failureType: FailureType,
    readonly commandKey: string,
  ) {}

  get stack(): string {
    return `HystrixRuntimeException: ${this.message}`;
  }

  set stack(value: string) {
    Object.defineProperty(this, 'stack', { value, writable: true, configurable: true });
  }
}
Object.setPrototypeOf(Refusal.prototype, HystrixRuntimeException.prototype);
Object.defineProperties(Refusal.prototype, {
  constructor: { value: HystrixRuntimeException },
  [Symbol.toStringTag]: { value: 'Error' },
});

/** The error that a fallback is given when the body threw none. */
export function errorForFallback(call: CallRecord, setback: Setback): unknown {
  return new Refusal(explain(call, setback), FAILURE_TYPES[setback], call.command.identity.key);
}

/** What `isFailure` makes of a result: nothing, an error whose cause is the result, or an error of its own. */
export function failureOf(
  call: CallRecord,
  instance: unknown,
  result: unknown,
): { error: unknown; isResult: boolean } | undefined {
  const { options, identity } = call.command;
  try {
    const verdict = options.isFailure!.call(instance, result);
    if (isThenable(verdict)) {
      verdict.then(undefined, doNothing);
      throw new HystrixDefinitionException(
        `${identity.label}: isFailure gave a promise. Make it synchronous.`,
      );
    }
    if (!verdict) return undefined;
  } catch (error) {
    return { error, isResult: false };
  }
  const details = { failureType: 'COMMAND_EXCEPTION', commandKey: identity.key, cause: result } as const;
  return {
    error: new HystrixRuntimeException(`${identity.label} gave a result that isFailure refused.`, details),
    isResult: true,
  };
}

export function timeoutReason(call: CallRecord): DOMException {
  return new DOMException(explain(call, Event.Timeout), 'TimeoutError');
}

/** What the caller gets when no fallback answered; `thrown` holds the error of one that ran. */
export function errorForCaller(call: CallRecord, setback: Setback, thrown?: { error: unknown }): unknown {
  const { identity, options, fallback } = call.command;
  const bodyFailed = setback === Event.Failure;
  if (bodyFailed && !options.raiseHystrixExceptions) return thrown ? thrown.error : call.error;
  const absence =
    fallback !== undefined && !call.settings.usesFallback ? 'fallback.enabled is false' : 'has no fallback';
  const ending = thrown ? `its fallback failed with ${describe(thrown.error)}` : absence;
  return new HystrixRuntimeException(`${explain(call, setback)} and ${ending}.`, {
    failureType: FAILURE_TYPES[setback],
    commandKey: identity.key,
    cause: call.error,
    ...(thrown && { fallbackException: thrown.error }),
  });
}

export function fallbackRejection(call: CallRecord, setback: Setback): HystrixRuntimeException {
  const limit = `fallback.isolation.semaphore.maxConcurrentRequests=${call.settings.fallbackLimit}`;
  return new HystrixRuntimeException(`${explain(call, setback)} and its fallback was rejected (${limit}).`, {
    failureType: 'REJECTED_SEMAPHORE_FALLBACK',
    commandKey: call.command.identity.key,
    cause: call.error,
  });
}
