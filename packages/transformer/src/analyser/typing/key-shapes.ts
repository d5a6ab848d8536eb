import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { soleResultOf, unwrap } from '../reading/syntax.js';
import type { Value } from '../reading/values.js';
import type { Parameters } from './parameters.js';
import { follow } from './paths.js';
import {
  admitsArrays,
  isNothing,
  isNullish,
  isOpen,
  isPrimitive,
  membersOf,
  propertyTypeOf,
} from './shapes.js';

/** Removal compares keys as text, so a string can match a number or a boolean, but none of them an object. */
type Reading = 'a string' | 'a number' | 'a boolean' | 'an object';

export interface KeyPart {
  readonly readings: readonly Reading[];
  readonly isOptional: boolean;
}

/** The parts of a key; undefined if the types leave even their number open. */
export type KeyShape = readonly KeyPart[] | undefined;

function readingsOf(context: Context, type: TS.Type): readonly Reading[] | undefined {
  const { ts } = context;
  const flags = type.isIntersection() ? type.types.reduce((all, part) => all | part.flags, 0) : type.flags;
  if (isNullish(context, type)) return [];
  if (flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike)) return ['a number'];
  if (flags & ts.TypeFlags.BooleanLike) return ['a boolean'];
  if (isPrimitive(context, type)) return ['a string'];
  const properties = type.getProperties();
  const hasText = properties.some(({ name }) => name === 'toString');
  // An array is spread over as many parts as it has items.
  const mayBeArray = propertyTypeOf(context, type, 'flat') ?? propertyTypeOf(context, type, 'concat');
  const isVague =
    isOpen(context, type) || isNothing(context, type) || (admitsArrays(type) && !type.getStringIndexType());
  if (mayBeArray || isVague) return undefined;
  return hasText || type.getCallSignatures().length > 0 ? ['a string', 'an object'] : ['an object'];
}

export function partOf(
  context: Context,
  types: readonly TS.Type[] | undefined,
  isOptional = false,
): KeyPart | undefined {
  const members = types?.flatMap(membersOf);
  const readings = members?.map((type) => readingsOf(context, type));
  if (members === undefined || readings === undefined || readings.includes(undefined)) return undefined;
  const distinct = [...new Set((readings as Reading[][]).flat())];
  if (distinct.length === 0) return undefined;
  const mayBeUnset = members.some((type) => type.flags & context.ts.TypeFlags.Undefined);
  return { readings: distinct, isOptional: isOptional || mayBeUnset };
}

export function shapeOf(parts: readonly (KeyPart | undefined)[]): KeyShape {
  return parts.includes(undefined) ? undefined : (parts as KeyPart[]);
}

/** The type of an expression in a key function, whose unannotated parameters are those of the method. */
function typesIn(
  context: Context,
  maker: TS.SignatureDeclaration,
  expression: TS.Expression,
  { fixed }: Parameters,
): readonly TS.Type[] | undefined {
  const { ts, checker } = context;
  const type = checker.getTypeAtLocation(expression);
  if (!(type.flags & ts.TypeFlags.Any)) return [type];
  const path: string[] = [];
  let root = unwrap(context, expression);
  for (; ts.isPropertyAccessExpression(root); root = unwrap(context, root.expression))
    path.unshift(root.name.text);
  const written = maker.parameters.filter(({ name }) => name.getText() !== 'this');
  const position = written.findIndex(
    ({ name, dotDotDotToken }) => !dotDotDotToken && name.getText() === root.getText(),
  );
  const parameter = fixed[position];
  return parameter && follow(context, parameter.type, path).types;
}

/** The key that a key method or key function makes. Where it gives `undefined`, there is no key at all. */
export function shapeFrom(
  context: Context,
  maker: TS.Signature | undefined,
  parameters: Parameters,
): KeyShape {
  const { ts } = context;
  if (maker === undefined) return undefined;
  const declaration = maker.declaration as TS.SignatureDeclaration;
  const written = soleResultOf(context, declaration);
  const result = written && unwrap(context, written);
  if (result && ts.isArrayLiteralExpression(result)) {
    if (result.elements.some(ts.isSpreadElement)) return undefined;
    return shapeOf(
      result.elements.map((item) => partOf(context, typesIn(context, declaration, item, parameters))),
    );
  }
  const returned = maker.getReturnType();
  const isUntyped = result !== undefined && returned.flags & ts.TypeFlags.Any;
  const part = partOf(context, isUntyped ? typesIn(context, declaration, result, parameters) : [returned]);
  return part && [{ ...part, isOptional: false }];
}

/** Undefined for a function with overloads, of which any may be meant. */
export function signatureOf({ ts, checker }: Context, value: Value | undefined): TS.Signature | undefined {
  const node = value?.kind === 'function' ? value.node : undefined;
  if (node === undefined || !ts.isFunctionLike(node)) return undefined;
  const isOverloaded =
    ts.isFunctionDeclaration(node) && checker.getTypeAtLocation(node).getCallSignatures().length > 1;
  return isOverloaded ? undefined : checker.getSignatureFromDeclaration(node);
}

function canReadAlike(one: Reading, other: Reading): boolean {
  return one === other || ([one, other].includes('a string') && ![one, other].includes('an object'));
}

export function canMatch(one: KeyShape, other: KeyShape): boolean {
  if (one === undefined || other === undefined) return true;
  const [longer, shorter] = one.length >= other.length ? [one, other] : [other, one];
  return longer.every((part, position) => {
    const counterpart = shorter[position];
    if (part.isOptional && (counterpart?.isOptional ?? true)) return true;
    return part.readings.some((reading) => counterpart?.readings.some((each) => canReadAlike(reading, each)));
  });
}

export function describeShape(shape: NonNullable<KeyShape>): string {
  const parts = shape.map(
    ({ readings, isOptional }) => `${isOptional ? 'optionally ' : ''}${readings.join(' or ')}`,
  );
  return parts.length === 0 ? 'empty' : parts.length === 1 ? parts[0]! : `(${parts.join(', ')})`;
}
