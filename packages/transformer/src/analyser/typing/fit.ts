import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { type Parameter, type Parameters, parametersOf } from './parameters.js';
import {
  isAssignable,
  isNothing,
  isOpen,
  isPrimitive,
  isStream,
  isThenable,
  itemOf,
  membersOf,
  settled,
} from './shapes.js';

/** `problem` completes a sentence about the method that does not fit. */
export interface Misfit {
  readonly fault: 'parameterMisfit' | 'resultMisfit' | 'asynchronousFallback';
  readonly problem: string;
  /** A type argument could yet make it fit. */
  readonly isUncertain?: true;
}

/** How the engine calls a method that an option names. */
export interface Call {
  readonly parameters: Parameters;
  readonly passesError: boolean;
  /** What the command returns; undefined if any result will do. */
  readonly result?: TS.Type;
  /** Whether `executionType` lets the caller wait, whatever the types say. */
  readonly canWait?: boolean;
  /** Lets a parameter be narrower than its argument, as `implements` does. */
  readonly isBivariant?: boolean;
}

export const canBeError = (context: Context, type: TS.Type): boolean =>
  !membersOf(type).every((part) => isPrimitive(context, part));

function accepts(
  context: Context,
  wanted: TS.Type,
  { type, isOptional }: Omit<Parameter, 'name'>,
  call: Call,
): boolean {
  const { ts, program } = context;
  if (isAssignable(context, type, wanted)) return true;
  const given = membersOf(type).filter((part) => !(isOptional && part.flags & ts.TypeFlags.Undefined));
  if (given.every((part) => isAssignable(context, part, wanted))) return true;
  const { strictFunctionTypes, strict = !ts.version.startsWith('5.') } = program.getCompilerOptions();
  return (
    (call.isBivariant === true || !(strictFunctionTypes ?? strict)) && isAssignable(context, wanted, type)
  );
}

function parameterProblem(context: Context, call: Call, own: Parameters): string | undefined {
  const show = (type: TS.Type): string => context.checker.typeToString(type);
  const { fixed, rest } = call.parameters;
  for (const [position, { name, type, isOptional }] of own.fixed.entries()) {
    const argument = fixed[position] ?? (rest && { type: rest, isOptional: false });
    const mayBeError = call.passesError && (rest ? position >= fixed.length : position === fixed.length);
    if (argument && accepts(context, type, argument, call)) continue;
    if (mayBeError && canBeError(context, type)) continue;
    if (argument) return `takes ${name}: ${show(type)}, but is given ${show(argument.type)}`;
    if (mayBeError) return `takes ${name}: ${show(type)}, but is given the error there`;
    if (!isOptional && !isNothing(context, type)) return `needs ${name}, for which it is given nothing`;
  }
  const refused =
    own.rest && fixed.slice(own.fixed.length).find((each) => !accepts(context, own.rest!, each, call));
  return refused && `takes the rest as ${show(own.rest!)}, but is given ${show(refused.type)}`;
}

/** Whether each thing that may be given will do for one of those wanted. A method that only throws gives `void`. */
export function serves(context: Context, given: readonly TS.Type[], wanted: readonly TS.Type[]): boolean {
  if (wanted.some((type) => isNothing(context, type))) return true;
  return given
    .flatMap(membersOf)
    .every(
      (type) =>
        isOpen(context, type) ||
        isNothing(context, type) ||
        wanted.some((other) => isAssignable(context, type, other)),
    );
}

/** The values that a result delivers, once awaited and subscribed to. */
export function deliveredBy(context: Context, result: TS.Type): readonly TS.Type[] {
  return settled(context, result)
    .flatMap(membersOf)
    .map((type) => itemOf(context, type));
}

function resultMisfit(
  context: Context,
  given: TS.Type,
  wanted: TS.Type,
  canWait: boolean,
): Misfit | undefined {
  const { ts, checker } = context;
  if (given === wanted || wanted.flags & ts.TypeFlags.Never || checker.isTypeAssignableTo(given, wanted))
    return undefined;
  const kinds = membersOf(wanted);
  const mayWait = (type: TS.Type): boolean => isThenable(context, type) || isStream(context, type);
  if (wanted.isTypeParameter() && !canWait && isThenable(context, given) && !isOpen(context, given)) {
    if (membersOf(checker.getBaseConstraintOfType(wanted) ?? wanted).some(mayWait)) return undefined;
    const problem = `returns a promise, but the command is synchronous unless ${checker.typeToString(wanted)} is one`;
    return { fault: 'asynchronousFallback', problem, isUncertain: true };
  }
  if (kinds.some((type) => isOpen(context, type))) return undefined;
  let fits: boolean;
  if (kinds.some((type) => isStream(context, type)))
    fits = serves(context, deliveredBy(context, given), deliveredBy(context, wanted));
  else if (canWait || kinds.some((type) => isThenable(context, type)))
    fits = serves(context, settled(context, given), settled(context, wanted));
  else if (membersOf(given).some((type) => isThenable(context, type)))
    return { fault: 'asynchronousFallback', problem: 'returns a promise, but the command is synchronous' };
  else fits = serves(context, [given], [wanted]);
  if (fits) return undefined;
  const problem = `returns ${checker.typeToString(given)}, but the command returns ${checker.typeToString(wanted)}`;
  return { fault: 'resultMisfit', problem };
}

/** Why a method fits none of `calls`. Overloads on either side need only one pair that fits. */
export function misfitOf(
  context: Context,
  calls: readonly Call[],
  method: readonly TS.Signature[],
): Misfit | undefined {
  let nearest: Misfit | undefined;
  for (const signature of method) {
    const own = parametersOf(context, signature);
    for (const call of calls) {
      const problem = parameterProblem(context, call, own);
      if (problem !== undefined) nearest ??= { fault: 'parameterMisfit', problem };
      else {
        nearest =
          call.result && resultMisfit(context, signature.getReturnType(), call.result, call.canWait === true);
        if (nearest === undefined) return undefined;
      }
    }
  }
  return nearest;
}
