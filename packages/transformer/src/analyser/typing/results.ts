import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { isAssignable, mayBeWidened } from './assignability.js';
import {
  boundOf,
  deliveredBy,
  isDeferred,
  isNothing,
  isOpen,
  isStream,
  isThenable,
  membersOf,
  settled,
} from './shapes.js';
import { mayThrow } from './throwing.js';

/** `problem` completes a sentence about the method that does not fit. */
export interface Misfit {
  readonly fault: 'parameterMisfit' | 'resultMisfit' | 'asynchronousFallback';
  readonly problem: string;
  /** A type argument could yet make it fit. */
  readonly isUncertain?: true;
}

export const showTypes = ({ checker }: Context, types: readonly TS.Type[]): string =>
  [...new Set(types.map((type) => checker.typeToString(type)))].join(' | ');

/** Whether `type`, which `method` gives, stands for no value because the method never returns. */
export function isNeverGiven(context: Context, method: TS.Signature, type: TS.Type): boolean {
  // A method that only throws is inferred to give `void`, as one that forgets its `return` is.
  return isNothing(context, type) && (!(type.flags & context.ts.TypeFlags.Void) || mayThrow(context, method));
}

/** Whether each thing that `method` may give will do for one of those wanted. */
export function serves(
  context: Context,
  method: TS.Signature,
  given: readonly TS.Type[],
  wanted: readonly TS.Type[],
): boolean {
  if (wanted.some((type) => isNothing(context, type))) return true;
  const fits = method.declaration?.type === undefined ? mayBeWidened : isAssignable;
  return given.flatMap(membersOf).every((type) => {
    if (isOpen(context, type) || isNeverGiven(context, method, type)) return true;
    const value = isNothing(context, type) ? context.checker.getUndefinedType() : type;
    return wanted.some((other) => fits(context, value, other));
  });
}

/** Why what a fallback returns will not do for a command that returns one of `wanted`. */
export function resultMisfit(
  context: Context,
  fallback: TS.Signature,
  wanted: readonly TS.Type[],
  canWait: boolean,
): Misfit | undefined {
  const { ts, checker } = context;
  const given = fallback.getReturnType();
  if (wanted.some((type) => type.flags & ts.TypeFlags.Never || checker.isTypeAssignableTo(given, type)))
    return undefined;
  const kinds = wanted.flatMap(membersOf);
  const isBareParameter = kinds.length === 1 && kinds[0]!.isTypeParameter();
  if (isBareParameter && !canWait && isThenable(context, given) && !isOpen(context, given)) {
    if (membersOf(boundOf(context, kinds[0]!)).some((type) => isDeferred(context, type))) return undefined;
    const problem = `returns a promise, but the command is synchronous unless ${showTypes(context, wanted)} is one`;
    return { fault: 'asynchronousFallback', problem, isUncertain: true };
  }
  if (kinds.some((type) => isOpen(context, type))) return undefined;
  const isStreamed = kinds.some((type) => isStream(context, type));
  const waits = isStreamed || canWait || kinds.some((type) => isThenable(context, type));
  if (!waits && membersOf(given).some((type) => isThenable(context, type)))
    return { fault: 'asynchronousFallback', problem: 'returns a promise, but the command is synchronous' };
  const valuesOf = (type: TS.Type): readonly TS.Type[] => (isStreamed ? deliveredBy : settled)(context, type);
  if (serves(context, fallback, valuesOf(given), wanted.flatMap(valuesOf))) return undefined;
  const problem = `returns ${showTypes(context, [given])}, but the command returns ${showTypes(context, wanted)}`;
  return { fault: 'resultMisfit', problem };
}
