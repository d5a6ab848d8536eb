import { announceCachedKey, type AnyFunction, type ExecutionType, executionTypeOf } from '@hystrix-ts/core';
import type { Class } from './classes.js';
import type { KeyOptions, MethodOptions, RemovalOptions } from './options.js';

function executionTypeFrom(returnType: unknown): ExecutionType | undefined {
  const prototype = (returnType as { prototype?: { then?: unknown } } | undefined)?.prototype;
  return typeof prototype?.then === 'function' ? 'ASYNCHRONOUS' : undefined;
}

/** All that our decorators say of one method. They fill it in any order; it is read at the first call. */
export class MethodPlan {
  command: MethodOptions | undefined = undefined;
  cache: KeyOptions | undefined = undefined;
  readonly removals: RemovalOptions[] = [];
  /** The `@CacheKey` parameters by position, each with its property path. */
  readonly keyParameters = new Map<number, readonly string[]>();
  /** What the wrapper calls: the method with the foreign decorators that lie beneath ours. */
  body: AnyFunction;
  /** The wrapper that carries the plan out. An earlier one, beneath a foreign decorator, passes calls on. */
  wrapper: AnyFunction | undefined = undefined;
  /** The compiler's `design:returntype`. */
  returnType: unknown = undefined;
  /** Standard decorators are not told of it. */
  declaringClass: Class | undefined = undefined;

  constructor(
    readonly key: string | symbol,
    readonly isStatic: boolean,
    /** The method as near to its source as we saw it. */
    readonly original: AnyFunction,
  ) {
    this.body = original;
  }

  get name(): string {
    return typeof this.key === 'string' ? this.key : (this.key.description ?? 'symbol');
  }

  get executionType(): ExecutionType | undefined {
    return (
      this.command?.executionType ??
      executionTypeOf(this.body) ??
      executionTypeOf(this.original) ??
      executionTypeFrom(this.returnType)
    );
  }

  /** Lets a removal know the key before the method's first call. */
  announce(): void {
    if (this.cache !== undefined) announceCachedKey(this.command?.commandKey ?? this.name);
  }
}
