import type { AnyFunction } from '@hystrix-ts/core';

/** What `MethodOf` and `SignatureOf` give when the types do not say enough to judge. */
export type Unsure = 'unsure';

/** What a function takes and gives. Optional parameters count as present. */
export interface Signature {
  parameters: unknown[];
  result: unknown;
}

/** Whether a type is `any` or `unknown`. */
export type IsOpen<Type> = unknown extends Type ? true : false;

type Same<A, B> = [A, B] extends [B, A] ? true : false;

/**
 * Indexing an intersection reaches private members, which `keyof` does not, and gives `Otherwise` for an absent one.
 */
type Lookup<Host, Name extends string, Otherwise> = (Host & Record<string, Otherwise>)[Name];

/** Names such as `string`, and hosts such as `any` or `Object`, stand for too many to look up. */
type IsVague<Host, Name extends string> = Name extends ''
  ? true
  : Record<never, never> extends Record<Name, true>
    ? true
    : string extends keyof Host
      ? true
      : object extends Host
        ? true
        : false;

/** The function that `Name` names on `Host`, or `Unsure`, `'absent'` or `'no function'`. */
export type MethodOf<Host, Name extends string> =
  IsVague<Host, Name> extends true
    ? Unsure
    : IsOpen<Lookup<Host, Name, 'absent'>> extends true
      ? Unsure
      : [Lookup<Host, Name, 'absent'>] extends ['absent']
        ? 'absent'
        : // The member's `this` type becomes the intersection, and only with `any` does the class still satisfy it.
          // eslint-disable-next-line @typescript-eslint/no-explicit-any
          AsFunction<NonNullable<Lookup<Host, Name, any>>>;

type AsFunction<Member> = [Member] extends [AnyFunction]
  ? Member
  : [Extract<Member, { apply: unknown }>] extends [never]
    ? 'no function'
    : Unsure;

/** Matching two signatures against a function that has one gives it twice or, before TypeScript 5.1, `unknown[]` first. */
type IsOverloaded<Fn> = Fn extends { (...args: infer Earlier): unknown; (...args: infer Last): unknown }
  ? true extends Same<Earlier, Last> | Same<Earlier, unknown[]>
    ? false
    : true
  : false;

/** A function's one signature, or `Unsure` if overloads or type parameters make it more than that. */
export type SignatureOf<Fn> = [Fn] extends [(...args: infer Args) => infer Result]
  ? true extends IsOverloaded<Fn>
    ? Unsure
    : ((...args: Args) => Result) extends Fn
      ? { parameters: Required<Args>; result: Result }
      : Unsure
  : Unsure;
