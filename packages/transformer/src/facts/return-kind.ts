import type { ExecutionType } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { TypeScript } from '../analyser/types.js';

/** The kind that all agree on. */
function agreed(kinds: readonly (ExecutionType | undefined)[]): ExecutionType | undefined {
  return kinds.every((kind) => kind === kinds[0]) ? kinds[0] : undefined;
}

/** Judges a type by the members that the engine would look for in a value. Where unsure, it gives nothing. */
export class ReturnKinds {
  constructor(
    private readonly ts: TypeScript,
    private readonly checker: TS.TypeChecker,
  ) {}

  /** Callers see a method's overloads and not its implementation, so those decide. */
  ofMethod(method: TS.Type): ExecutionType | undefined {
    const signatures = this.checker.getNonNullableType(method).getCallSignatures();
    return agreed(signatures.map((signature) => this.ofType(signature.getReturnType())));
  }

  private ofType(written: TS.Type): ExecutionType | undefined {
    const { TypeFlags } = this.ts;
    const type = this.checker.getBaseConstraintOfType(written) ?? written;
    if (type.isUnion()) return agreed(type.types.map((member) => this.ofType(member)));
    const open = TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.NonPrimitive;
    if (type.flags & (open | TypeFlags.Instantiable)) return undefined;
    return type.flags & (TypeFlags.Object | TypeFlags.Intersection) ? this.ofObject(type) : 'SYNCHRONOUS';
  }

  private ofObject(type: TS.Type): ExecutionType | undefined {
    const has = (name: string): boolean => type.getProperty(name) !== undefined;
    const then = type.getProperty('then');
    if (then !== undefined) return this.isMethod(then) ? 'ASYNCHRONOUS' : undefined;
    if (has('subscribe') && has('forEach') && has('pipe'))
      return this.isObservables(type.getProperty('subscribe')!) ? 'OBSERVABLE' : undefined;
    const members = type.getProperties();
    const iterator = members.find(({ escapedName }) => String(escapedName).startsWith('__@asyncIterator@'));
    // Node's streams and the web's are ordinary values to the engine.
    if (iterator !== undefined && !has('pipe') && !has('getReader'))
      return this.isMethod(iterator) ? 'ITERABLE' : undefined;
    return members.length > 0 ? 'SYNCHRONOUS' : undefined;
  }

  private isMethod(member: TS.Symbol): boolean {
    if (member.flags & this.ts.SymbolFlags.Optional) return false;
    if (member.flags & this.ts.SymbolFlags.Method) return true;
    return this.checker.getTypeOfSymbol(member).getCallSignatures().length > 0;
  }

  /** The engine can make only RxJS's Observable, which would not stand in for a look-alike. */
  private isObservables(subscribe: TS.Symbol): boolean {
    return (subscribe.declarations ?? []).some(
      ({ parent }) => this.ts.isClassDeclaration(parent) && parent.name?.text === 'Observable',
    );
  }
}
