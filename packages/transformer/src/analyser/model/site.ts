import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { layerWith, nameIn, type Options } from '../reading/options.js';
import type { Dynamic } from '../types.js';
import type { Host } from './hosts.js';
import { findMember } from './members.js';
import type { Plan } from './plans.js';

/** An option that names a method. */
export interface Naming {
  readonly option: string;
  readonly name: string | Dynamic;
  readonly options: Options;
}

export function namingIn(layers: readonly (Options | undefined)[], option: string): Naming | undefined {
  const options = layerWith(layers, option);
  return options && { option, name: nameIn([options], option)!, options };
}

/** The type on which a class's static or instance methods are looked up. */
export function holderOf({ checker }: Context, { info, type }: Host, isStatic: boolean): TS.Type {
  return isStatic && info ? checker.getTypeOfSymbol(info.symbol) : type;
}

/** A planned method as one host has it, which may be a subclass of the class that declares it. */
export class Site {
  readonly isCommand: boolean;
  /** The method's options, and then its classes'. */
  readonly layers: readonly Options[];
  /** The fallback that the method names, or else its class's default. */
  readonly fallback: Naming | undefined;

  constructor(
    private readonly context: Context,
    readonly host: Host,
    readonly plan: Plan,
  ) {
    const { command, collapser, isStatic, name } = plan;
    this.isCommand = command !== undefined || (host.isService && !isStatic && collapser === undefined);
    this.layers = command ? [command, ...host.defaults] : host.defaults;
    const fallback = namingIn([command], 'fallbackMethod') ?? namingIn(this.layers, 'defaultFallback');
    // A class's default fallback may be a command itself, and is then not its own.
    const isItself = fallback?.name === name && fallback?.options !== command;
    this.fallback = this.isCommand && !isItself ? fallback : undefined;
  }

  get name(): string {
    return this.plan.name ?? this.plan.declaration.name!.getText();
  }

  get label(): string {
    return typeof this.host.className === 'string' ? `${this.host.className}.${this.name}` : this.name;
  }

  get hasOwnFallback(): boolean {
    return this.fallback !== undefined && this.fallback.options === this.plan.command;
  }

  /** Where the method is written, or, if that is in a declaration file, what makes it a command. */
  get place(): TS.Node {
    const { declaration } = this.plan;
    const isElsewhere = this.host.info === undefined || declaration.getSourceFile().isDeclarationFile;
    return (isElsewhere ? this.host.defaults[0]?.home : declaration.name) ?? declaration;
  }

  get holder(): TS.Type {
    return holderOf(this.context, this.host, this.plan.isStatic);
  }

  /** With the host's type arguments filled in. Overloads are followed by their implementation. */
  get signatures(): readonly TS.Signature[] {
    const { ts, checker } = this.context;
    const { name, declaration } = this.plan;
    const member = name === undefined ? undefined : findMember(this.context, this.holder, name);
    const declared = member?.kind === 'method' ? member.signatures : [];
    if (!ts.isMethodDeclaration(declaration) || declared.some((each) => each.declaration === declaration))
      return declared;
    return [...declared, checker.getSignatureFromDeclaration(declaration)!];
  }
}
