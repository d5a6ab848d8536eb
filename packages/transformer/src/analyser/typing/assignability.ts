import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { boundOf, isPrimitive, membersOf, propertyTypeOf, typeArgumentsOf } from './shapes.js';

const DEEPEST_TYPE = 4;

/** Whether a type hangs on a type parameter, so that only its users decide what it is. */
export function isGeneric(context: Context, type: TS.Type, depth: number = DEEPEST_TYPE): boolean {
  const { ts, checker } = context;
  if (type.flags & ts.TypeFlags.Instantiable & ~ts.TypeFlags.StringLike) return true;
  if (depth === 0) return false;
  const parts = [...(type.aliasTypeArguments ?? []), ...typeArgumentsOf(context, type)];
  if (type.isUnionOrIntersection()) parts.push(...type.types);
  else if (type.flags & ts.TypeFlags.TemplateLiteral) parts.push(...(type as TS.TemplateLiteralType).types);
  else if (type.flags & ts.TypeFlags.StringMapping) parts.push((type as TS.StringMappingType).type);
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
  const isFixed =
    !given.isUnionOrIntersection() &&
    (!isGeneric(context, given) || typeArgumentsOf(context, given).length > 0);
  if (!isFixed) return false;
  return membersOf(wanted).every((type) => {
    if (isPrimitive(context, type)) return !isPrimitive(context, given) || !isGeneric(context, type);
    const isLacking = ({ flags, name }: TS.Symbol): boolean =>
      !(flags & ts.SymbolFlags.Optional) && !name.startsWith('__') && !propertyTypeOf(context, given, name);
    return (type.flags & ts.TypeFlags.Object) !== 0 && type.getProperties().some(isLacking);
  });
}

/** Whether `given` will do for `wanted`. Where a type parameter leaves it open, it will. */
export function isAssignable(context: Context, given: TS.Type, wanted: TS.Type): boolean {
  const { checker } = context;
  if (given === wanted || checker.isTypeAssignableTo(given, wanted)) return true;
  if (!isGeneric(context, given) && !isGeneric(context, wanted)) return false;
  const [givenBound, wantedBound] = [boundOf(context, given), boundOf(context, wanted)];
  if (checker.isTypeAssignableTo(givenBound, wantedBound)) return true;
  // A type argument may be narrower than its constraint, as a string is than `{ length: number }`.
  const isNarrower = (type: TS.Type): boolean => checker.isTypeAssignableTo(type, givenBound);
  if (givenBound !== given && membersOf(wantedBound).some(isNarrower)) return true;
  return !differInKind(context, givenBound, wantedBound);
}

/** Whether `inferred` may be a `wanted` whose literals were widened, as `{ status: 'down' }` is to `{ status: string }`. */
export function mayBeWidened(
  context: Context,
  inferred: TS.Type,
  wanted: TS.Type,
  depth: number = DEEPEST_TYPE,
): boolean {
  const { ts, checker } = context;
  const holds = (inner: TS.Type, other: TS.Type): boolean =>
    depth === 0 || mayBeWidened(context, inner, other, depth - 1);

  function isWidened(given: TS.Type, type: TS.Type): boolean {
    if (isPrimitive(context, given) !== isPrimitive(context, type)) return false;
    if (isPrimitive(context, given)) {
      // A widened boolean or enum is still a union of literals.
      const isExact = given.isLiteral() && !(given.flags & ts.TypeFlags.EnumLike);
      return !isExact && checker.isTypeAssignableTo(type, checker.getBaseTypeOfLiteralType(given));
    }
    if (checker.isArrayType(given)) {
      const item = type.getNumberIndexType();
      return item !== undefined && holds(given.getNumberIndexType()!, item);
    }
    const [own, others] = [typeArgumentsOf(context, given), typeArgumentsOf(context, type)];
    if (own.length > 0 && own.length === others.length && given.getSymbol() === type.getSymbol())
      return own.every((argument, index) => holds(argument, others[index]!));
    if (!((given.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral)) return false;
    const indexed = type.getStringIndexType();
    return (
      type
        .getProperties()
        .every(({ name, flags }) => flags & ts.SymbolFlags.Optional || given.getProperty(name)) &&
      given.getProperties().every((symbol) => {
        const other = propertyTypeOf(context, type, symbol.name) ?? indexed;
        return other === undefined || holds(checker.getTypeOfSymbol(symbol), other);
      })
    );
  }

  return membersOf(inferred).every(
    (given) =>
      isAssignable(context, given, wanted) ||
      membersOf(boundOf(context, wanted)).some((type) => isWidened(given, type)),
  );
}
