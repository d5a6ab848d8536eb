import {
  announceCachedKey,
  type AnyFunction,
  type ExecutionType,
  executionTypeOf,
  isObservable,
  isThenable,
  type ObservableClass,
  observableClassOf,
} from '@hystrix-ts/core';
import { type Class, isClass } from './classes.js';
import type { MethodFacts } from './facts.js';
import type { BatchOptions, KeyOptions, MethodOptions, RemovalOptions } from './options.js';

/** `design:returntype` names a class; its prototype looks as its instances do. */
function executionTypeFrom(returnType: unknown): ExecutionType | undefined {
  const prototype: unknown = isClass(returnType) ? returnType.prototype : undefined;
  if (isObservable(prototype)) return 'OBSERVABLE';
  return isThenable(prototype) ? 'ASYNCHRONOUS' : undefined;
}

/** All that our decorators say of one method. They fill it in any order; it is read at the first call. */
export class MethodPlan {
  command: MethodOptions | undefined = undefined;
  collapser: BatchOptions | undefined = undefined;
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
  /** What the transformer wrote down. It is found through the class, when the plan is first bound. */
  facts: MethodFacts | undefined = undefined;
  /** Whether `original` is known to be the method as written, and no foreign decorator's wrapper. */
  isSource = false;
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
    return this.facts?.name ?? (typeof this.key === 'string' ? this.key : (this.key.description ?? 'symbol'));
  }

  get executionType(): ExecutionType | undefined {
    return (
      (this.command ?? this.collapser)?.executionType ??
      // Ahead of the facts, since a foreign decorator may have made the method `async` behind the compiler's back.
      executionTypeOf(this.body) ??
      this.facts?.executionType ??
      executionTypeOf(this.original) ??
      executionTypeFrom(this.returnType) ??
      (this.collapser && 'ASYNCHRONOUS')
    );
  }

  get observableClass(): ObservableClass | undefined {
    const { returnType } = this;
    const isKnown =
      this.executionType === 'OBSERVABLE' && isClass(returnType) && isObservable(returnType.prototype);
    return isKnown ? observableClassOf(returnType.prototype) : undefined;
  }

  /** Lets a removal know the key before the method's first call. */
  announce(): void {
    if (this.cache !== undefined)
      announceCachedKey(this.command?.commandKey ?? this.collapser?.collapserKey ?? this.name);
  }
}
