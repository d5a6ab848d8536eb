import { EXECUTION_TYPES, type ExecutionType } from '../command/execution-type.js';
import {
  type CommandProperties,
  type DeclaredProperties,
  parseProperties,
  type ThreadPoolProperties,
} from '../properties/declared.js';
import { TIMEOUT_PROPERTY } from '../properties/table.js';
import { parseValue } from '../properties/values.js';
import type { AnyFunction } from '../support/functions.js';
import { aFunction, aName, type Check, type Checked, oneOf, refuseOption } from './check.js';
import { type ErrorMatcher, errorMatchers } from './ignored-errors.js';
import { type RetryOptions, retryPolicy } from './retry-options.js';

/** What a class may say for all of its commands, and a command for itself. */
export interface PolicyOptions {
  /** Groups commands in reports, and names their pool. Defaults to the class's name. */
  groupKey?: string | undefined;
  /** The pool that limits these calls. Defaults to the group key. */
  threadPoolKey?: string | undefined;
  /** Milliseconds; short for `execution.isolation.thread.timeoutInMilliseconds`. */
  timeout?: number | string | undefined;
  commandProperties?: CommandProperties | undefined;
  threadPoolProperties?: ThreadPoolProperties | undefined;
  /** Errors that go straight to the caller: no fallback, and no effect on the circuit. */
  ignoreExceptions?: readonly ErrorMatcher[] | undefined;
  /** Wraps the body's own error in a `HystrixRuntimeException` too. */
  raiseHystrixExceptions?: boolean | readonly 'RUNTIME_EXCEPTION'[] | undefined;
  /** Makes a result count as a failure, as a 503 from `fetch` should. With no fallback the caller still gets it. */
  isFailure?: AnyFunction<boolean> | undefined;
  /** Runs the body again after a failure, within the timeout. */
  retry?: RetryOptions | undefined;
}

export interface CommandOptions extends PolicyOptions {
  /** Defaults to the method's name. Commands that are given one key share a circuit and a cache. */
  commandKey?: string | undefined;
  /** What the command returns, for calls whose body does not run. */
  executionType?: ExecutionType | undefined;
  /** `LAZY`, the default, runs a stream for each subscriber. `EAGER` runs it once, at the call, and replays it. */
  observableExecutionMode?: 'EAGER' | 'LAZY' | undefined;
  /** From the call's arguments, the host or tenant that is to have a circuit and a limit of its own. */
  partitionKey?: AnyFunction<string | number | bigint | boolean | null | undefined> | undefined;
}

const raised: Check<boolean> = (written, option, owner) => {
  if (typeof written === 'boolean') return written;
  if (!Array.isArray(written) || written.some((entry) => entry !== 'RUNTIME_EXCEPTION')) {
    refuseOption(written, option, owner, "true, false or ['RUNTIME_EXCEPTION']");
  }
  // An empty list is Javanica's way to say nothing.
  return written.length > 0 || undefined;
};

export const POLICY_CHECKS = {
  groupKey: aName,
  threadPoolKey: aName,
  timeout: (written, option, owner) =>
    parseValue('command', TIMEOUT_PROPERTY, written, `${owner}: ${option}`),
  commandProperties: (written, _, owner) => parseProperties('command', written, owner),
  threadPoolProperties: (written, _, owner) => parseProperties('threadpool', written, owner),
  ignoreExceptions: errorMatchers,
  raiseHystrixExceptions: raised,
  isFailure: aFunction,
  retry: retryPolicy,
} satisfies Record<keyof PolicyOptions, Check<unknown>>;

export const COMMAND_CHECKS = {
  ...POLICY_CHECKS,
  commandKey: aName,
  executionType: oneOf(EXECUTION_TYPES),
  observableExecutionMode: oneOf(['EAGER', 'LAZY']),
  partitionKey: aFunction,
} satisfies Record<keyof CommandOptions, Check<unknown>>;

export type CheckedOptions = Checked<typeof COMMAND_CHECKS>;

export function commandPropertiesOf({ commandProperties, timeout }: CheckedOptions): DeclaredProperties {
  return { ...commandProperties, ...(timeout !== undefined && { [TIMEOUT_PROPERTY]: timeout }) };
}

/** Properties merge name by name; every other option of `refinement` replaces that of `base`. */
export function refineOptions<Base extends CheckedOptions, Refinement extends CheckedOptions>(
  base: Base,
  refinement: Refinement,
): Base & Refinement {
  return {
    ...base,
    ...refinement,
    timeout: undefined,
    commandProperties: { ...commandPropertiesOf(base), ...commandPropertiesOf(refinement) },
    threadPoolProperties: { ...base.threadPoolProperties, ...refinement.threadPoolProperties },
  };
}
