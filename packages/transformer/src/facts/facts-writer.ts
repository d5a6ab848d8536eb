import { FACTS } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { ClassModel, MethodModel, TypeScript } from '../analyser/types.js';
import { ReturnKinds } from './return-kind.js';

/** Writes down what only the compiler knows of a class, in a form that needs no import and no global. */
export class FactsWriter {
  private readonly kinds: ReturnKinds;
  private readonly factory: TS.NodeFactory;

  constructor(
    private readonly ts: TypeScript,
    private readonly checker: TS.TypeChecker,
  ) {
    this.kinds = new ReturnKinds(ts, checker);
    this.factory = ts.factory;
  }

  /** A getter, unlike a static field, is there before any decorator runs and is not enumerable. */
  getter(model: ClassModel): TS.ClassElement {
    const { factory } = this;
    return factory.createGetAccessorDeclaration(
      [factory.createModifier(this.ts.SyntaxKind.StaticKeyword)],
      factory.createStringLiteral(FACTS),
      [],
      undefined,
      factory.createBlock([factory.createReturnStatement(this.facts(model))]),
    );
  }

  facts(model: ClassModel): TS.Expression {
    const methods = (isStatic: boolean): TS.Expression =>
      this.factory.createObjectLiteralExpression(
        model.methods.flatMap((method) => (method.isStatic === isStatic ? this.entry(model, method) : [])),
      );
    const name = this.namesItself(model) ? undefined : model.name;
    return this.factory.createArrayLiteralExpression([this.literal(name), methods(false), methods(true)]);
  }

  private namesItself({ declaration }: ClassModel): boolean {
    return declaration.members.some(
      (member) =>
        member.name?.getText() === 'name' &&
        this.ts.getCombinedModifierFlags(member) & this.ts.ModifierFlags.Static,
    );
  }

  private entry(model: ClassModel, method: MethodModel): TS.PropertyAssignment[] {
    const { name, declaration } = method;
    if (name === undefined || name === '__proto__') return [];
    const parameters = declaration.parameters.filter((parameter) => parameter.name.getText() !== 'this');
    const hasRest = parameters.at(-1)?.dotDotDotToken !== undefined;
    // Without a body these may be one overload's parameters.
    const declared = declaration.body ? [parameters.length - Number(hasRest), hasRest] : [];
    const facts = [name, this.kinds.ofMethod(this.typeOf(model, method)), ...declared];
    // Spelled as the method is, so that a minifier that renames properties renames both.
    const key = this.ts.isIdentifier(declaration.name)
      ? this.factory.createIdentifier(name)
      : this.factory.createStringLiteral(name);
    const items = this.factory.createArrayLiteralExpression(facts.map((fact) => this.literal(fact)));
    return [this.factory.createPropertyAssignment(key, items)];
  }

  /** An inherited method is read as the subclass has it, with the base's type parameters filled in. */
  private typeOf(model: ClassModel, { name, declaration, inherited }: MethodModel): TS.Type {
    const { checker } = this;
    const member = inherited ? checker.getTypeAtLocation(model.declaration).getProperty(name!) : undefined;
    return member ? checker.getTypeOfSymbol(member) : checker.getTypeAtLocation(declaration);
  }

  private literal(value: string | number | boolean | undefined): TS.Expression {
    if (typeof value === 'string') return this.factory.createStringLiteral(value);
    if (typeof value === 'number') return this.factory.createNumericLiteral(value);
    if (value === undefined) return this.factory.createNull();
    return value ? this.factory.createTrue() : this.factory.createFalse();
  }
}
