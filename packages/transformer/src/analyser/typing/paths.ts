import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { isGeneric } from './assignability.js';
import { isNullish, isOpen, membersOf, propertyTypeOf } from './shapes.js';

/** The type at the end of a property path, or the step that the type lacks. Neither, if the types do not say. */
export function follow(
  context: Context,
  start: TS.Type,
  path: readonly string[],
): { types?: readonly TS.Type[]; lacking?: { name: string; in: readonly TS.Type[] } } {
  let types: readonly TS.Type[] = [start];
  for (const name of path) {
    const holders = types.flatMap(membersOf).filter((type) => !isNullish(context, type));
    types = holders.flatMap((type) => {
      const apparent = context.checker.getApparentType(type);
      const indexed =
        apparent.getStringIndexType() ?? (/^\d+$/.test(name) ? apparent.getNumberIndexType() : undefined);
      return propertyTypeOf(context, type, name) ?? indexed ?? [];
    });
    if (types.length > 0) continue;
    const isVague = (type: TS.Type): boolean =>
      (type.isIntersection() ? type.types : [type]).some((part) => isOpen(context, part)) ||
      context.checker
        .getIndexInfosOfType(type)
        .some((info) => !(info.keyType.flags & context.ts.TypeFlags.Number)) ||
      (type.aliasTypeArguments ?? []).some((part) => isGeneric(context, part)) ||
      context.checker.getApparentType(type).getProperties().length === 0;
    return holders.length === 0 || holders.some(isVague) ? {} : { lacking: { name, in: holders } };
  }
  return { types };
}
