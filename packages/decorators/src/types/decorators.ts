import type { AnyFunction } from '@hystrix-ts/core';
import type { ClassProblem, MethodNames, MethodProblem } from './checks.js';
import type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCollapserOptions,
  HystrixCommandOptions,
} from './options.js';
import type { HystrixServiceOptions, Methods, StandInOf } from './service.js';

/*
 * How a bad name becomes an error. Each checked decorator starts with overloads that match only when a problem
 * is proven, and that return its message. No decorator may return that, so the compiler prints it (in a tuple,
 * or it would print `string`). A check that hangs on a class's type parameter stays unresolved, matches
 * nothing, and falls through to an overload that accepts.
 */

/** A parameter type that takes any argument if there is a problem, and otherwise none. `infer` stops the compiler from guessing. */
type Proven<Problem> = [Problem] extends [infer Found] ? ([Found] extends [never] ? never : unknown) : never;

/** Any class, even an abstract one or one with a private constructor. */
// eslint-disable-next-line @typescript-eslint/no-unsafe-function-type
type AnyClass = Function;

/** A method decorator, with `experimentalDecorators` on or off. */
export interface AnyMethodDecorator {
  <Method>(target: object, key: string | symbol, descriptor: TypedPropertyDescriptor<Method>): void;
  (method: AnyFunction, context: { readonly kind: 'method' }): void;
}

/** A method decorator whose options name other methods of the class. */
export interface CheckedMethodDecorator<Names extends MethodNames> extends AnyMethodDecorator {
  <Host, Method>(
    target: Host,
    key: Proven<MethodProblem<Host, Method, Names>>,
    descriptor: TypedPropertyDescriptor<Method>,
  ): [MethodProblem<Host, Method, Names>];
  <Host, Method>(
    method: Method,
    context: { readonly access: { get(host: Host): unknown } } & Proven<MethodProblem<Host, Method, Names>>,
  ): [MethodProblem<Host, Method, Names>];
}

/** A class decorator, with `experimentalDecorators` on or off. */
export interface AnyClassDecorator {
  (target: AnyClass, context?: { readonly kind: 'class' }): void;
}

/** A class decorator whose options name a default fallback, or give a stand-in or key functions for its methods. */
export interface CheckedClassDecorator<
  Default extends string,
  StandIn = unknown,
  Keys = unknown,
> extends AnyClassDecorator {
  <Class extends AnyClass>(
    target: Class & Proven<ClassProblem<Class, Default, StandIn, Keys>>,
    context?: { readonly kind: 'class' },
  ): [ClassProblem<Class, Default, StandIn, Keys>];
}

/** The type of `@HystrixCommand`, bare or called. */
export interface HystrixCommandDecorator extends AnyMethodDecorator {
  <Fallback extends string = string, Default extends string = string>(
    options?: HystrixCommandOptions<Fallback, Default>,
  ): CheckedMethodDecorator<{ fallbackMethod: Fallback; defaultFallback: Default }>;
}

/** The type of `@HystrixCollapser`, which is always called because it needs a `batchMethod`. */
export interface HystrixCollapserDecorator {
  <Batch extends string = string>(
    options: HystrixCollapserOptions<Batch>,
  ): CheckedMethodDecorator<{ batchMethod: Batch }>;
}

/** The type of `@CacheResult`, bare or called. */
export interface CacheResultDecorator extends AnyMethodDecorator {
  <KeyMethod extends string = string>(
    options?: CacheResultOptions<KeyMethod>,
  ): CheckedMethodDecorator<{ cacheKeyMethod: KeyMethod }>;
}

/** The type of `@CacheRemove`, which is always called because it needs a `commandKey`. */
export interface CacheRemoveDecorator {
  <KeyMethod extends string = string>(
    options: CacheRemoveOptions<KeyMethod>,
  ): CheckedMethodDecorator<{ cacheKeyMethod: KeyMethod }>;
}

/** The type of `@CacheKey`, bare or called with a property path such as `'profile.email'`. */
export interface CacheKeyDecorator {
  (target: object, key: string | symbol | undefined, index: number): void;
  (path?: string): (target: object, key: string | symbol | undefined, index: number) => void;
}

/** The type of `@DefaultProperties`, bare or called. */
export interface DefaultPropertiesDecorator {
  (target: AnyClass, context?: { readonly kind: 'class' }): void;
  <Default extends string = string>(
    options?: DefaultPropertiesOptions<Default>,
  ): CheckedClassDecorator<Default>;
}

/** The type of `@HystrixService`, bare or called. */
export interface HystrixServiceDecorator {
  (target: AnyClass, context?: { readonly kind: 'class' }): void;
  <
    Default extends string = string,
    Given extends Methods | object = Methods | object,
    Keys extends Methods = Methods,
  >(
    options?: HystrixServiceOptions<Default, Given, Keys>,
  ): CheckedClassDecorator<Default, StandInOf<Given>, Keys>;
}
