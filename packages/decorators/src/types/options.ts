import type { CollapserOptions, CommandOptions, PolicyOptions } from '@hystrix-ts/core';

/** The options of `@HystrixCommand`. The type parameters carry the method names to the type checker. */
export interface HystrixCommandOptions<
  Fallback extends string = string,
  Default extends string = string,
> extends CommandOptions {
  /** The method that answers when the command cannot. It gets the command's arguments, then the error. */
  fallbackMethod?: Fallback | undefined;
  /** The method that answers when there is no `fallbackMethod`. It gets only the error. */
  defaultFallback?: Default | undefined;
}

/** The options of `@HystrixCollapser`. */
export interface HystrixCollapserOptions<Batch extends string = string> extends CollapserOptions {
  /** The command that takes an array of keys, and returns a row for each: an array in order, or a `Map` by key. */
  batchMethod: Batch;
}

/** The options of `@DefaultProperties`: defaults for every command of a class and of its subclasses. */
export interface DefaultPropertiesOptions<Default extends string = string> extends PolicyOptions {
  /** The method that answers for each command that names no fallback of its own. It gets only the error. */
  defaultFallback?: Default | undefined;
}

/** The options of `@CacheResult`. With none, the key is the `@CacheKey` arguments, or else all of them. */
export interface CacheResultOptions<KeyMethod extends string = string> {
  /** The method that makes the key from the call's arguments. `null` or `undefined` means the call has no key. */
  cacheKeyMethod?: KeyMethod | undefined;
  /** Like `cacheKeyMethod`, written in place: `cacheKey: (user) => user.id`. */
  // The options are checked before the method is known, so only `any` lets the parameters go unannotated.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  cacheKey?: ((this: any, ...args: any[]) => unknown) | undefined;
}

/** The options of `@CacheRemove`. The key to remove is made as `@CacheResult` makes it. */
export interface CacheRemoveOptions<KeyMethod extends string = string> extends CacheResultOptions<KeyMethod> {
  /** The command, or commands, whose entries are removed. */
  commandKey: string | readonly string[];
  /** Removes all of those commands' entries, whatever their keys. */
  allEntries?: boolean | undefined;
}
