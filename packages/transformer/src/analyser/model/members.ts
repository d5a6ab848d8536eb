import { EventEmitter } from 'node:events';
import { PROTOCOL_METHODS } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { hasModifier, isAmbient } from '../reading/syntax.js';
import { isOpen, membersOf } from '../typing/shapes.js';

/** Symbols and `#private` names, as the checker spells them. */
const HAS_NO_STRING_NAME = /^__[@#]/;

/** What a name reaches on an object. With `unsure`, the types do not say. */
export type Member =
  | { readonly kind: 'method'; readonly symbol: TS.Symbol; readonly signatures: readonly TS.Signature[] }
  | { readonly kind: 'unsure' | 'absent' | 'no function' };

export function findMember(context: Context, holder: TS.Type, name: string): Member {
  const { ts, checker } = context;
  const symbol = checker.getPropertyOfType(holder, name);
  if (symbol === undefined) {
    const isBlank =
      !((holder.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) && holder.getProperties().length === 0;
    return { kind: isBlank || holder.getStringIndexType() ? 'unsure' : 'absent' };
  }
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = (type.isUnion() ? type.getNonNullableType() : type).getCallSignatures();
  if (signatures.length > 0) return { kind: 'method', symbol, signatures };
  const mayBeFunction = membersOf(type).some(
    (part) => isOpen(context, part) || part.getCallSignatures().length > 0 || part.getProperty('apply'),
  );
  return { kind: mayBeFunction ? 'unsure' : 'no function' };
}

function holdsFunction({ ts, checker }: Context, symbol: TS.Symbol): boolean {
  if (symbol.flags & ts.SymbolFlags.Method) return true;
  return (
    (symbol.flags & ts.SymbolFlags.Property) !== 0 &&
    checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0
  );
}

/** An object's methods, and its fields that hold functions. */
export function methodsOf(context: Context, holder: TS.Type): TS.Symbol[] {
  return holder
    .getProperties()
    .filter(
      (symbol) => !HAS_NO_STRING_NAME.test(symbol.escapedName as string) && holdsFunction(context, symbol),
    );
}

/** The implementation among a method's overloads, or else its first declaration. */
export function declarationOf({ declarations }: TS.Symbol): TS.NamedDeclaration | undefined {
  return declarations?.find((node) => (node as TS.MethodDeclaration).body) ?? declarations?.[0];
}

/** The methods that a service may make into commands. A class's decorator sees no fields and no abstract methods. */
export function serviceMethodsOf(context: Context, holder: TS.Type, isInstance: boolean): TS.Symbol[] {
  const { ts } = context;
  const plumbing = [
    ...(holder.getProperty('setMaxListeners') ? [EventEmitter.prototype] : []),
    ...(holder.getProperty('dispatchEvent') ? [EventTarget.prototype] : []),
  ];
  return methodsOf(context, holder).filter((symbol) => {
    const declaration = declarationOf(symbol);
    if (declaration === undefined || PROTOCOL_METHODS.has(symbol.name)) return false;
    if (plumbing.some((prototype) => symbol.name in prototype) && isAmbient(declaration)) return false;
    const isMethod = (symbol.flags & ts.SymbolFlags.Method) !== 0;
    return isInstance || (isMethod && !hasModifier(context, declaration, ts.ModifierFlags.Abstract));
  });
}
