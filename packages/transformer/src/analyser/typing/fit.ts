import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { isAssignable } from './assignability.js';
import { type Parameter, type Parameters, parametersOf } from './parameters.js';
import { type Misfit, resultMisfit } from './results.js';
import { isNothing, isPrimitive, membersOf } from './shapes.js';

/** How the engine calls a method that an option names. */
export interface Call {
  readonly parameters: Parameters;
  readonly passesError: boolean;
  /** What the command may return; undefined if any result will do. */
  readonly results?: readonly TS.Type[];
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
        nearest = call.results && resultMisfit(context, signature, call.results, call.canWait === true);
        if (nearest === undefined) return undefined;
      }
    }
  }
  return nearest;
}
