import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { soleResultOf, unwrap } from '../reading/syntax.js';
import type { Value } from '../reading/value.js';
import type { Parameters } from './parameters.js';
import { follow } from './paths.js';
import {
  admitsArrays,
  boundOf,
  isNothing,
  isNullish,
  isOpen,
  isPrimitive,
  membersOf,
  propertyTypeOf,
} from './shapes.js';

/** Removal compares keys as text, so a string can match a number or a boolean, but none of them an object. */
export type Reading = 'a string' | 'a number' | 'a boolean' | 'an object';

export interface KeyPart {
  /** Undefined if it may be anything, even an array, which is spread over as many parts as it has items. */
  readonly readings: readonly Reading[] | undefined;
  readonly isOptional: boolean;
}

/** The parts of a key; undefined if the source does not show them. */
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
  const mayBeArray = propertyTypeOf(context, type, 'flat') ?? propertyTypeOf(context, type, 'concat');
  const isVague =
    isOpen(context, type) || isNothing(context, type) || (admitsArrays(type) && !type.getStringIndexType());
  if (mayBeArray || isVague) return undefined;
  return hasText || type.getCallSignatures().length > 0 ? ['a string', 'an object'] : ['an object'];
}

export function partOf(context: Context, types: readonly TS.Type[] | undefined, isOptional = false): KeyPart {
  const { Undefined, Void } = context.ts.TypeFlags;
  const members = (types ?? []).flatMap(membersOf).flatMap((type) => membersOf(boundOf(context, type)));
  const all = members.map((type) => readingsOf(context, type));
  const readings = all.includes(undefined) ? [] : [...new Set((all as Reading[][]).flat())];
  return {
    readings: readings.length > 0 ? readings : undefined,
    isOptional: isOptional || members.some((type) => type.flags & (Undefined | Void)),
  };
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
    return result.elements.map((item) => partOf(context, typesIn(context, declaration, item, parameters)));
  }
  const returned = maker.getReturnType();
  const isUntyped = result !== undefined && returned.flags & ts.TypeFlags.Any;
  const part = partOf(context, isUntyped ? typesIn(context, declaration, result, parameters) : [returned]);
  return [{ ...part, isOptional: false }];
}

/** Undefined for a function with overloads, of which any may be meant. */
export function signatureOf({ ts, checker }: Context, value: Value | undefined): TS.Signature | undefined {
  const node = value?.kind === 'function' ? value.node : undefined;
  if (node === undefined || !ts.isFunctionLike(node)) return undefined;
  const isOverloaded =
    ts.isFunctionDeclaration(node) && checker.getTypeAtLocation(node).getCallSignatures().length > 1;
  return isOverloaded ? undefined : checker.getSignatureFromDeclaration(node);
}
