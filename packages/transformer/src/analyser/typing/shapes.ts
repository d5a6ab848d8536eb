import type * as TS from 'typescript';
import type { Context } from '../context.js';

const DEEPEST_TYPE = 4;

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

/** Whether a type hangs on a type parameter, so that only its users decide what it is. */
export function isGeneric(context: Context, type: TS.Type, depth: number = DEEPEST_TYPE): boolean {
  const { ts, checker } = context;
  if (type.flags & ts.TypeFlags.Instantiable & ~ts.TypeFlags.StringLike) return true;
  if (depth === 0) return false;
  const parts = [...(type.aliasTypeArguments ?? []), ...typeArgumentsOf(context, type)];
  if (type.isUnionOrIntersection()) parts.push(...type.types);
  else if (
    type.flags & ts.TypeFlags.Object &&
    (type as TS.ObjectType).objectFlags & (ts.ObjectFlags.Anonymous | ts.ObjectFlags.Mapped)
  ) {
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const symbols = [...type.getProperties(), ...signatures.flatMap(({ parameters }) => parameters)];
    if (
      symbols.length + signatures.length === 0 &&
      (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped
    )
      parts.push(...typeParametersAround(context, type));
    parts.push(
      ...symbols.map((symbol) => checker.getTypeOfSymbol(symbol)),
      ...signatures.map((signature) => signature.getReturnType()),
      ...checker.getIndexInfosOfType(type).map((info) => info.type),
    );
  }
  return parts.some((part) => isGeneric(context, part, depth - 1));
}

/** The keys of a mapped type that has no properties yet, such as `keyof T`. */
function typeParametersAround({ ts, checker }: Context, type: TS.Type): TS.Type[] {
  const keys = type.getSymbol()?.declarations?.find(ts.isMappedTypeNode)?.typeParameter.constraint;
  return keys && type.aliasSymbol === undefined ? [checker.getTypeFromTypeNode(keys)] : [];
}

/** Whether two types differ whatever their type arguments are, as `string` and `T[]` do. */
function differInKind(context: Context, given: TS.Type, wanted: TS.Type): boolean {
  const { ts } = context;
  const isFixed = (type: TS.Type): boolean =>
    !type.isUnionOrIntersection() &&
    (isPrimitive(context, type) || typeArgumentsOf(context, type).length > 0);
  if (!isFixed(given)) return false;
  return membersOf(wanted).every((type) => {
    if (isPrimitive(context, type)) return !isPrimitive(context, given) || !type.isIntersection();
    const isLacking = ({ flags, name }: TS.Symbol): boolean =>
      !(flags & ts.SymbolFlags.Optional) && !name.startsWith('__') && !propertyTypeOf(context, given, name);
    return (type.flags & ts.TypeFlags.Object) !== 0 && type.getProperties().some(isLacking);
  });
}

/** Whether `given` will do for `wanted`. Where a type parameter leaves it open, it will. */
export function isAssignable(context: Context, given: TS.Type, wanted: TS.Type): boolean {
  if (given === wanted || context.checker.isTypeAssignableTo(given, wanted)) return true;
  return (isGeneric(context, given) || isGeneric(context, wanted)) && !differInKind(context, given, wanted);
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
