import { Caching, keyFrom } from '../cache/caching.js';
import { announceCachedKey } from '../cache/removal.js';
import { Command } from '../command/command.js';
import { executionTypeOf } from '../command/execution-type.js';
import { exposeAs, type Invoker } from '../command/invoker.js';
import { readSignature, withError } from '../command/signature.js';
import { aFunction, checkOptions, refuseOption } from '../options/check.js';
import { COMMAND_CHECKS, type CommandOptions } from '../options/command-options.js';
import type { AnyFunction } from '../support/functions.js';

/** What a fallback may give for a command that returns `Result`. */
export type FallbackResult<Result> = [Result] extends [PromiseLike<infer Value>]
  ? Value | PromiseLike<Value>
  : [Result] extends [
        AsyncIterable<infer Value> | { forEach(next: (value: infer Value) => void): Promise<void> },
      ]
    ? Result | AsyncIterable<Value> | Value | PromiseLike<Value>
    : Result;

/** Every declared parameter, given or not, and then the error. */
type FallbackParameters<Args extends unknown[]> = number extends Args['length']
  ? Parameters<AnyFunction>
  : [
      ...{ [Index in keyof Args]-?: Args[Index] | (undefined extends Args[Index] ? Unset : never) },
      error: unknown,
    ];

/** Stands for `undefined`, which `-?` would strip. */
type Unset = void & undefined;

export interface DefineCommandOptions<Args extends unknown[], Result> extends CommandOptions {
  /** Answers when the function cannot. It gets the same arguments, and then the error. */
  fallback?: ((...args: FallbackParameters<Args>) => FallbackResult<Result>) | undefined;
  /** Makes a request run the function once for each key. `null` or `undefined` leaves a call uncached. */
  cacheKey?: ((...args: Args) => unknown) | undefined;
}

/** Lets `defineCollapser` find the command behind a batch function. */
export const definedCommands = new WeakMap<AnyFunction, Command>();

export const DEFINE_COMMAND_CHECKS = { ...COMMAND_CHECKS, fallback: aFunction, cacheKey: aFunction };

// Under `unknown[]`, a parameter with only a default, such as `limit = 10`, would be `unknown`.
/** Makes a command of a function. The result has the same signature, and passes `this` on. */
export function defineCommand<Args extends Parameters<AnyFunction>, Result, This = unknown>(
  body: (this: This, ...args: Args) => Result,
  options?: DefineCommandOptions<NoInference<Args>, NoInference<Result>>,
): (this: This, ...args: Args) => Result {
  if (typeof body !== 'function') refuseOption(body, 'the first argument', 'defineCommand', 'a function');
  const name = body.name || 'anonymous';
  const owner = typeof options?.commandKey === 'string' ? options.commandKey : name;
  const { fallback, cacheKey, ...checked } = checkOptions(options, DEFINE_COMMAND_CHECKS, owner);
  const parameters = readSignature(body);
  const command = new Command({
    name,
    className: undefined,
    options: checked,
    body,
    fallback:
      fallback && ((instance, args, error) => fallback.apply(instance, withError(args, parameters, error))),
    executionType: executionTypeOf(body),
  });

  let invoker: Invoker = command;
  if (cacheKey !== undefined) {
    announceCachedKey(command.identity.key);
    const makeKey = keyFrom((instance, args) => cacheKey.apply(instance, args));
    invoker = new Caching(command, { identity: command.identity, makeKey });
  }
  const promises = (): boolean => command.executionType === 'ASYNCHRONOUS';
  const exposed = exposeAs(body, () => invoker, promises);
  definedCommands.set(exposed, command);
  return exposed as typeof body;
}

/** `NoInfer` for compilers older than 5.4. */
type NoInference<Type> = [Type][Type extends unknown ? 0 : never];
