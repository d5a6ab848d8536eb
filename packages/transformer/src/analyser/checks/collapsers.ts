import { describe } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { slotOf } from '../model/hosts.js';
import { writtenParameters } from '../model/keys.js';
import { namingIn, Site } from '../model/site.js';
import { placeOf } from '../reading/options.js';
import { hasModifier, isAmbient } from '../reading/syntax.js';
import { deliveredBy, type Misfit, serves } from '../typing/fit.js';
import { parametersOf } from '../typing/parameters.js';
import {
  admitsArrays,
  isAssignable,
  isNothing,
  isNullish,
  isOpen,
  isPrimitive,
  isStream,
  isThenable,
  membersOf,
  propertyTypeOf,
  settled,
  typeArgumentsOf,
} from '../typing/shapes.js';
import { type Method, requireNamed } from './named-methods.js';

function takesListOf(context: Context, list: TS.Type, key: TS.Type): boolean {
  if (isOpen(context, list)) return true;
  if (isPrimitive(context, list)) return false;
  const item = list.getNumberIndexType();
  if (item !== undefined) return isAssignable(context, key, item);
  return admitsArrays(list);
}

function givesRowsOf(context: Context, result: TS.Type, wanted: readonly TS.Type[]): boolean {
  if (
    isOpen(context, result) ||
    isNothing(context, result) ||
    isNullish(context, result) ||
    isStream(context, result)
  )
    return true;
  if (isPrimitive(context, result)) return false;
  const isMap = /^(Readonly)?Map$/.test(result.getSymbol()?.name ?? '');
  const row = isMap ? typeArgumentsOf(context, result)[1] : result.getNumberIndexType();
  if (row === undefined)
    return (
      result.getProperty('get') !== undefined ||
      (result.getProperties().length === 0 && !result.getStringIndexType())
    );
  // An error in a row's place rejects that key's callers.
  const isValue = (type: TS.Type): boolean =>
    !isNullish(context, type) &&
    !(propertyTypeOf(context, type, 'stack') && propertyTypeOf(context, type, 'message'));
  return serves(
    context,
    membersOf(row)
      .filter(isValue)
      .flatMap((type) => settled(context, type)),
    wanted,
  );
}

function batchMisfit(
  context: Context,
  batch: TS.Signature,
  key: TS.Type,
  wanted: readonly TS.Type[],
): Misfit | undefined {
  const show = (type: TS.Type): string => context.checker.typeToString(type);
  const [keys, second] = parametersOf(context, batch).fixed;
  if (second?.isOptional === false)
    return { fault: 'parameterMisfit', problem: `needs ${second.name}, but is given only the keys` };
  if (keys && !membersOf(keys.type).some((list) => takesListOf(context, list, key)))
    return {
      fault: 'parameterMisfit',
      problem: `takes ${keys.name}: ${show(keys.type)}, but is given an array of ${show(key)}`,
    };
  const result = batch.getReturnType();
  if (
    settled(context, result)
      .flatMap(membersOf)
      .every((type) => givesRowsOf(context, type, wanted))
  )
    return undefined;
  return {
    fault: 'resultMisfit',
    problem: `returns ${show(result)}, but each caller expects ${wanted.map(show).join(' | ')}`,
  };
}

/** Decorators leave no trace in a declaration file, and a subclass may yet make a command of the method. */
function mayBeCommand(context: Context, { host, plan }: Site, name: string, { symbol }: Method): boolean {
  const reached = host.plans.get(slotOf(name, plan.isStatic));
  if (reached !== undefined && new Site(context, host, reached).isCommand) return true;
  const { info, overridden, defaults } = host;
  if (info?.descendants.length || info?.isMixin || defaults.some(({ isOpen }) => isOpen)) return true;
  if (
    symbol.declarations?.some(
      (node) => isAmbient(node) || hasModifier(context, node, context.ts.ModifierFlags.Abstract),
    )
  )
    return true;
  return overridden.some((other) => other.name === name && new Site(context, host, other).isCommand);
}

export function checkCollapser(context: Context, site: Site): void {
  const { report, checker } = context;
  const { collapser } = site.plan;
  if (collapser === undefined) return;
  const { fixed } = writtenParameters(context, site);
  const result = site.signatures.at(-1)!.getReturnType();
  const mayWait = (type: TS.Type): boolean =>
    isOpen(context, type) || isNothing(context, type) || isThenable(context, type) || isStream(context, type);
  if (fixed.length !== 1) {
    const message = `${site.label}: a collapser takes one parameter, but this takes ${fixed.length}.`;
    report.error('collapserMisfit', site.place, message, 'Give it one. Pass several values as one object.');
  } else if (!membersOf(result).some(mayWait)) {
    const message = `${site.label}: a collapser gives a promise or an Observable, but this returns ${checker.typeToString(result)}.`;
    report.error('collapserMisfit', site.place, message, 'Declare it to return a promise.');
  }

  const naming = namingIn([collapser], 'batchMethod');
  const method = requireNamed(context, site, naming);
  if (method === undefined) return;
  const name = naming!.name as string;
  const place = placeOf(collapser, 'batchMethod');
  if (!mayBeCommand(context, site, name, method))
    report.error(
      'batchIsNoCommand',
      place,
      `${site.label}: batchMethod names ${describe(name)}, which is no command.`,
      'Put @HystrixCommand on it.',
    );
  if (fixed.length !== 1) return;
  const wanted = [...deliveredBy(context, result), ...settled(context, result)];
  const misfits = method.signatures.map((batch) =>
    batchMisfit(context, batch, fixed[0]!.type, [...new Set(wanted)]),
  );
  if (misfits.includes(undefined)) return;
  const { fault, problem } = misfits[0]!;
  const cure = 'Make it take an array of the keys, and return an array or a Map with a row for each.';
  report.error(fault, place, `${site.label}: batchMethod ${describe(name)} ${problem}.`, cure);
}
