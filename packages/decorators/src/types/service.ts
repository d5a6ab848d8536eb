import type { AnyFunction } from '@hystrix-ts/core';
import type { Item, Settled, Stream, Widened } from './fit.js';
import type { IsOpen, Signature, SignatureOf } from './members.js';
import type { DefaultPropertiesOptions } from './options.js';

/** Functions by method name. As a constraint, it lets those written in place leave their parameters unannotated. */
// Spelled out, since a user's declaration file could not name `AnyFunction`.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Methods = Record<string, ((...args: any[]) => unknown) | undefined>;

/** A method's parameters may be declared narrower than what it is given, as in `error: Error`. */
type Lenient<Args extends unknown[], Result> = { method(...args: Args): Result }['method'];

/** The options of `@HystrixService`. The type parameters carry what was written to the type checker. */
export interface HystrixServiceOptions<
  Default extends string = string,
  Given extends object = Methods | object,
  Keys extends Methods = Methods,
> extends DefaultPropertiesOptions<Default> {
  /** A class or an object whose methods answer for those of the same name. Each gets the arguments, then the error. */
  fallback?: Given | undefined;
  /** Makes such an object from the error, each time that a call falls back. */
  fallbackFactory?: Lenient<[error: unknown], Given> | undefined;
  /** The methods to cache for the request, each with the function that makes a key from its arguments. */
  cacheKeys?: Keys | undefined;
}

/** The object that answers, given a `fallback` or what a `fallbackFactory` returns. */
export type StandInOf<Given> = Given extends abstract new (...args: never) => infer Instance
  ? Instance
  : Settled<Given>;

/** The options of `hystrix()` for an object of type `Target`. */
export interface HystrixOptions<Target> extends DefaultPropertiesOptions {
  /** A class or an object whose methods answer for those of the same name. Each gets the arguments, then the error. */
  fallback?: StandIn<Target> | (new () => StandIn<Target>) | undefined;
  /** Makes such an object from the error, each time that a call falls back. */
  fallbackFactory?: Lenient<[error: unknown], StandIn<Target> | PromiseLike<StandIn<Target>>> | undefined;
  /** The methods to cache for the request, each with the function that makes a key from its arguments. */
  cacheKeys?: CacheKeys<Target> | undefined;
}

/** Inferring `Shape` through this turns a type parameter, of which nothing can be proven, into its constraint. */
export type Mirror<Shape> = { [Name in keyof Shape]: Shape[Name] };

type CacheKeys<Target> =
  IsOpen<Target> extends true
    ? Methods
    : { [Name in keyof Target]?: KeyFunction<NonNullable<Target[Name]>> | undefined };

type StandIn<Target> =
  IsOpen<Target> extends true
    ? Methods | object
    : { [Name in keyof Target]?: FallbackOf<NonNullable<Target[Name]>> | undefined };

/** Any function will do for an overloaded or generic method, and after a rest parameter the error has no one place. */
type FallbackOf<Member> = [Member] extends [(...args: infer Args) => infer Result]
  ? SignatureOf<Member> extends Signature
    ? number extends Args['length']
      ? AnyFunction<Answer<Result>>
      : Lenient<[...Args, error: unknown], Answer<Result>>
    : AnyFunction
  : unknown;

type KeyFunction<Member> = [Member] extends [(...args: infer Args) => unknown]
  ? SignatureOf<Member> extends Signature
    ? Lenient<Args, unknown>
    : AnyFunction
  : never;

/** What a fallback may return. A method that only throws is inferred to give `void`, so `void` will do. */
type Answer<Result> =
  | Result
  | void
  | (Result extends Stream | PromiseLike<unknown> ? never : Widened<Result>)
  | ([Result] extends [void | PromiseLike<void>] ? unknown : never)
  | (Result extends Stream | PromiseLike<unknown> ? SoonerOrLater<Values<Settled<Result>>> : never);

type Values<Result> = Result | void | (Result extends Stream ? Item<Result> | Stream : Widened<Result>);

type SoonerOrLater<Value> = Value | PromiseLike<Value>;

/** Keeps the options from taking part in inference, as `NoInfer` does from TypeScript 5.4. */
export type Known<Type> = [Type][Type extends unknown ? 0 : never];
