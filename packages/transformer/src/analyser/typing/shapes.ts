import type * as TS from 'typescript';
import type { Context } from '../context.js';

export const membersOf = (type: TS.Type): readonly TS.Type[] => (type.isUnion() ? type.types : [type]);

/** Whether a type could stand for anything. */
export function isOpen({ ts }: Context, type: TS.Type): boolean {
  return (
    (type.flags &
      (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable) &
      ~ts.TypeFlags.StringLike) !==
    0
  );
}

/** A type parameter's constraint, if it has one; any other type is its own. */
export function boundOf({ checker }: Context, type: TS.Type): TS.Type {
  return (type.isTypeParameter() && checker.getBaseConstraintOfType(type)) || type;
}

export function isNullish({ ts }: Context, type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
}

/** What the checker infers for a method that only throws. */
export function isNothing({ ts }: Context, type: TS.Type): boolean {
  return (type.flags & (ts.TypeFlags.Void | ts.TypeFlags.Never)) !== 0;
}

export function isPrimitive(context: Context, type: TS.Type): boolean {
  const { StringLike, NumberLike, BigIntLike, BooleanLike, ESSymbolLike } = context.ts.TypeFlags;
  if (type.isIntersection()) return type.types.some((part) => isPrimitive(context, part));
  return (
    (type.flags & (StringLike | NumberLike | BigIntLike | BooleanLike | ESSymbolLike)) !== 0 ||
    isNullish(context, type)
  );
}

export function typeArgumentsOf({ ts, checker }: Context, type: TS.Type): readonly TS.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  if (!isReference) return [];
  const reference = type as TS.TypeReference;
  return checker.getTypeArguments(reference).slice(0, reference.target.typeParameters?.length ?? 0);
}

export function propertyTypeOf({ checker }: Context, type: TS.Type, name: string): TS.Type | undefined {
  const symbol = checker.getPropertyOfType(checker.getApparentType(type), name);
  return symbol && checker.getTypeOfSymbol(symbol);
}

/** Whether an object type asks for nothing that an array lacks, as `object` and `Iterable` do. */
export function admitsArrays(type: TS.Type): boolean {
  return type
    .getProperties()
    .every(({ name, escapedName }) => name in [] || String(escapedName).startsWith('__@iterator'));
}

export function isThenable(context: Context, type: TS.Type): boolean {
  return (
    !isPrimitive(context, type) &&
    (propertyTypeOf(context, type, 'then')?.getCallSignatures().length ?? 0) > 0
  );
}

/** What awaiting a value of this type may give. */
export function settled(context: Context, type: TS.Type): readonly TS.Type[] {
  return membersOf(type).map(
    (part) => (isThenable(context, part) && context.checker.getAwaitedType(part)) || part,
  );
}

function asyncIteratorOf(type: TS.Type): TS.Symbol | undefined {
  return type
    .getProperties()
    .find(({ escapedName }) => (escapedName as string).startsWith('__@asyncIterator'));
}

export function isStream(context: Context, type: TS.Type): boolean {
  if (isPrimitive(context, type)) return false;
  return (
    asyncIteratorOf(type) !== undefined ||
    (propertyTypeOf(context, type, 'subscribe')?.getCallSignatures().length ?? 0) > 0
  );
}

/** Whether a caller who gets this type waits for its value. */
export const isDeferred = (context: Context, type: TS.Type): boolean =>
  isThenable(context, type) || isStream(context, type);

/** A stream's items; anything else is its own single item. RxJS is matched by shape, as it may not be installed. */
export function itemOf(context: Context, type: TS.Type): TS.Type {
  const { checker } = context;
  if (!isStream(context, type)) return type;
  const firstParameter = (of: TS.Type | undefined): TS.Type | undefined => {
    const symbol = of?.getCallSignatures()[0]?.parameters[0];
    return symbol && checker.getTypeOfSymbol(symbol);
  };
  const iterate = asyncIteratorOf(type);
  const iterator = iterate && checker.getTypeOfSymbol(iterate).getCallSignatures()[0]?.getReturnType();
  const item = iterator
    ? /^Async(Iterator|IterableIterator|Generator)$/.test(iterator.getSymbol()?.name ?? '') &&
      typeArgumentsOf(context, iterator)[0]
    : firstParameter(firstParameter(propertyTypeOf(context, type, 'forEach')));
  return item || checker.getAnyType();
}

/** The values that a result delivers, once awaited and subscribed to. */
export function deliveredBy(context: Context, result: TS.Type): readonly TS.Type[] {
  return settled(context, result)
    .flatMap(membersOf)
    .map((type) => itemOf(context, type));
}
