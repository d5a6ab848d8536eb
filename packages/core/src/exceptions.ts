/** Why a command could not give its body's result. */
export type FailureType =
  | 'COMMAND_EXCEPTION'
  | 'TIMEOUT'
  | 'SHORTCIRCUIT'
  | 'REJECTED_THREAD_EXECUTION'
  | 'REJECTED_SEMAPHORE_EXECUTION'
  | 'REJECTED_SEMAPHORE_FALLBACK';

export interface FailureDetails {
  failureType: FailureType;
  commandKey: string;
  cause?: unknown;
  fallbackException?: unknown;
}

/** A timeout, an open circuit or a rejection; with `raiseHystrixExceptions`, any failure. */
export class HystrixRuntimeException extends Error {
  declare readonly failureType: FailureType;
  declare readonly commandKey: string;
  /** What the fallback threw, if it ran and failed. */
  declare readonly fallbackException: unknown;

  constructor(message: string, details: FailureDetails) {
    super(message, 'cause' in details ? { cause: details.cause } : undefined);
    this.failureType = details.failureType;
    this.commandKey = details.commandKey;
    if ('fallbackException' in details) this.fallbackException = details.fallbackException;
  }
}

/** The caller's mistake, not the dependency's: no fallback runs and the circuit's health is untouched. */
export class HystrixBadRequestException extends Error {}

/** A command, an option or a property is declared wrongly. No fallback hides it. */
export class HystrixDefinitionException extends Error {}

// On the prototype and spelled out, as for built-in errors, so that the names survive a minifier.
HystrixRuntimeException.prototype.name = 'HystrixRuntimeException';
HystrixBadRequestException.prototype.name = 'HystrixBadRequestException';
HystrixDefinitionException.prototype.name = 'HystrixDefinitionException';
