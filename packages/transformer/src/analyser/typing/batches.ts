import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { isAssignable } from './assignability.js';
import { parametersOf } from './parameters.js';
import { isNeverGiven, type Misfit, serves, showTypes } from './results.js';
import {
  admitsArrays,
  deliveredBy,
  isNothing,
  isNullish,
  isOpen,
  isPrimitive,
  membersOf,
  propertyTypeOf,
  settled,
  typeArgumentsOf,
} from './shapes.js';

function takesListOf(context: Context, list: TS.Type, key: TS.Type): boolean {
  if (isOpen(context, list)) return true;
  if (isPrimitive(context, list)) return false;
  const item = list.getNumberIndexType();
  return item === undefined ? admitsArrays(list) : isAssignable(context, key, item);
}

function parameterProblem(context: Context, batch: TS.Signature, key: TS.Type): string | undefined {
  const {
    fixed: [keys, second],
    rest,
  } = parametersOf(context, batch);
  if (second?.isOptional === false) return `needs ${second.name}, but is given only the keys`;
  const list = keys?.type ?? rest;
  if (list === undefined || membersOf(list).some((type) => takesListOf(context, type, key))) return undefined;
  const taken = keys ? `${keys.name}:` : 'each argument as';
  return `takes ${taken} ${showTypes(context, [list])}, but is given an array of ${showTypes(context, [key])}`;
}

/** The types of a `Map`'s keys and values; none for anything else. */
function entryOf(context: Context, type: TS.Type): readonly TS.Type[] {
  return /^(Readonly)?Map$/.test(type.getSymbol()?.name ?? '') ? typeArgumentsOf(context, type) : [];
}

/** A `Map` is read exactly, so `1` does not find `'1'`. */
function isKeyedBy(context: Context, rows: TS.Type, key: TS.Type): boolean {
  const [held] = entryOf(context, rows);
  if (held === undefined) return true;
  return membersOf(key).some((one) =>
    membersOf(held).some((other) => isAssignable(context, one, other) || isAssignable(context, other, one)),
  );
}

function hasRowsOf(
  context: Context,
  batch: TS.Signature,
  rows: TS.Type,
  wanted: readonly TS.Type[],
): boolean {
  if (isOpen(context, rows) || isNullish(context, rows)) return true;
  if (isNothing(context, rows)) return isNeverGiven(context, batch, rows);
  if (isPrimitive(context, rows)) return false;
  const row = entryOf(context, rows)[1] ?? rows.getNumberIndexType();
  if (row === undefined)
    return (
      rows.getProperty('get') !== undefined ||
      (rows.getProperties().length === 0 && !rows.getStringIndexType())
    );
  // A body that never runs is often `return null`, which says nothing of the rows.
  if (wanted.every((type) => isNullish(context, type))) return true;
  // An error in a row's place rejects that key's callers.
  const isValue = (type: TS.Type): boolean =>
    !isNullish(context, type) &&
    !(propertyTypeOf(context, type, 'stack') && propertyTypeOf(context, type, 'message'));
  const values = membersOf(row)
    .filter(isValue)
    .flatMap((type) => settled(context, type));
  return serves(context, batch, values, wanted);
}

/** Why a batch method does not fit a collapser that takes `key` and returns `result`. */
export function batchMisfit(
  context: Context,
  batch: TS.Signature,
  key: TS.Type,
  result: TS.Type,
): Misfit | undefined {
  const problem = parameterProblem(context, batch, key);
  if (problem !== undefined) return { fault: 'parameterMisfit', problem };
  const given = batch.getReturnType();
  const misfit = (reason: string, types: readonly TS.Type[]): Misfit => ({
    fault: 'resultMisfit',
    problem: `returns ${showTypes(context, [given])}, but ${reason} ${showTypes(context, types)}`,
  });
  const wanted = deliveredBy(context, result);
  const all = deliveredBy(context, given).flatMap(membersOf);
  if (!all.every((rows) => hasRowsOf(context, batch, rows, [...wanted, ...settled(context, result)])))
    return misfit('each caller expects', wanted);
  return all.every((rows) => isKeyedBy(context, rows, key)) ? undefined : misfit('each key is', [key]);
}
