import type { AnyFunction } from '@hystrix-ts/core';
import type { IsOpen } from './members.js';

type Primitive = string | number | boolean | bigint | symbol | null | undefined;

/** Whether `Fn` can be called with `Args`. It may ignore some of them. */
export type Takes<Fn, Args extends unknown[]> = [Fn] extends [(...args: Args) => unknown] ? true : false;

/** Whether `Fn` can be called with `Args` and then an error, which it may declare as any kind of object. */
export type TakesWithError<Fn, Args extends unknown[]> = true extends
  Takes<Fn, Args> | Takes<Fn, [...Args, never]>
  ? CanBeError<ParameterAfter<Fn, Args>>
  : false;

/** A command that ends in an error may be another's fallback. Its own then gets the newer error in that place. */
export type TakesNewerError<Fn, Args extends unknown[]> = Args extends [...infer Own, infer Last]
  ? true extends Includes<Error, Last> | Includes<Last, Error>
    ? TakesWithError<Fn, Own>
    : false
  : false;

/** With a rest parameter on either side, no single parameter is the error's. */
type ParameterAfter<Fn, Args extends unknown[]> = Fn extends (...args: infer Own) => unknown
  ? number extends Args['length'] | Own['length']
    ? unknown
    : `${Args['length']}` extends keyof Own
      ? Own[Args['length']]
      : unknown
  : unknown;

type CanBeError<Type> = IsOpen<Type> extends true ? true : [Type] extends [Primitive] ? false : true;

/** `Awaited` would do, but it stays unresolved for more types of a generic class. */
export type Settled<Result> = Result extends PromiseLike<infer Value> ? Value : Result;

export type Stream = AsyncIterable<unknown> | { subscribe: AnyFunction };

/** A stream's items; anything else is its own single item. RxJS is matched by shape, as it may not be installed. */
export type Item<Source> =
  Source extends AsyncIterable<infer Value>
    ? Value
    : Source extends { subscribe: AnyFunction }
      ? Source extends { forEach(next: (value: infer Value) => void, ...rest: never[]): unknown }
        ? Value
        : unknown
      : Source;

/** Whether `Given` will do for `Wanted`. A method that only throws is inferred to give `void`, so `void` will. */
export type Serves<Given, Wanted> = true extends IsOpen<Given> | IsVoid<Given> | IsVoid<Wanted>
  ? true
  : [Given] extends [Wanted]
    ? true
    : [Wanted] extends [never]
      ? true
      : [Given] extends [Widened<Wanted>]
        ? true
        : false;

/** What the compiler infers for a `Type` written without an annotation: `{ status: 'down' }` is `{ status: string }`. */
export type Widened<Type> = Type extends string
  ? string
  : Type extends number
    ? number
    : Type extends boolean
      ? boolean
      : Type extends readonly (infer Element)[]
        ? Type | Widened<Element>[]
        : Type extends ReadonlyMap<infer Key, infer Value>
          ? Type | Map<Widened<Key>, Widened<Value>>
          : Type extends ReadonlySet<infer Member>
            ? Type | Set<Widened<Member>>
            : Type extends AnyFunction
              ? Type
              : { [Name in keyof Type]: Widened<Type[Name]> };

type IsVoid<Type> = [Type, void] extends [void, Type] ? true : false;

type Includes<Union, Kind> = [Extract<Union, Kind>] extends [never] ? false : true;

/** How a fallback's result suits a command's: `true`, `false`, or `'too late'` for a promise where a value is due. */
export type Answers<Given, Wanted> = true extends IsOpen<Given> | ([Given] extends [Wanted] ? true : false)
  ? true
  : [Wanted] extends [never]
    ? true
    : Includes<Wanted, Stream> extends true
      ? Serves<Item<Settled<Given>>, Item<Settled<Wanted>>>
      : Includes<Wanted, PromiseLike<unknown>> extends true
        ? Serves<Settled<Given>, Settled<Wanted>>
        : Includes<Given, PromiseLike<unknown>> extends true
          ? 'too late'
          : Serves<Given, Wanted>;

/** Whether a batch method's result holds rows for a collapser's callers. A row may be missing, or an `Error`. */
export type HasRows<Given, Wanted> = RowsServe<Item<Settled<Given>>, Item<Settled<Wanted>>>;

type RowsServe<Rows, Value> = true extends IsOpen<Rows> | IsVoid<Rows>
  ? true
  : [Rows] extends [readonly unknown[] | ReadonlyMap<unknown, unknown>]
    ? [Value] extends [null | undefined]
      ? true
      : Serves<Exclude<Settled<RowOf<Rows>>, Error | null | undefined>, Value>
    : false;

type RowOf<Rows> = Rows extends readonly (infer Row)[]
  ? Row
  : Rows extends ReadonlyMap<unknown, infer Row>
    ? Row
    : never;
