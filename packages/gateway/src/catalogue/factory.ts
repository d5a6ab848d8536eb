import type { Filter, Predicate } from '../routing/route.js';
import type { BuildContext } from './context.js';

/** Turns what was written into a `Value`. Files give text; code may also give a `Written`. */
export interface Kind<Value, Written = Value> {
  /** Throws a `DefinitionError` that goes on from the argument's name: "must be a number, not 'x'." */
  read(written: unknown, context: BuildContext): Value;
  readonly isList?: boolean;
  /** Never set: it carries the type. */
  readonly written?: Written;
}

export interface Parameter<Value = unknown, Written = unknown, IsRequired extends boolean = boolean> {
  readonly kind: Kind<Value, Written>;
  readonly isRequired: IsRequired;
  readonly byDefault?: Value;
  readonly aliases?: readonly string[];
}

export function required<V, W>(kind: Kind<V, W>): Parameter<V, W, true> {
  return { kind, isRequired: true };
}

export function optional<V, W>(kind: Kind<V, W>): Parameter<V | undefined, W, false>;
export function optional<V, W>(kind: Kind<V, W>, byDefault: NoInfer<V>): Parameter<V, W, false>;
export function optional(kind: Kind<unknown>, byDefault?: unknown): Parameter {
  return { kind, isRequired: false, byDefault };
}

/** Case, dashes and underscores never matter, so only a different word needs an alias. */
export function alias<P extends Parameter>(parameter: P, ...aliases: string[]): P {
  return { ...parameter, aliases };
}

/** A dotted name, `backoff.factor`, may be written nested too. */
export type ParameterTable = Readonly<Record<string, Parameter>>;

export type Bound<Table extends ParameterTable> = {
  readonly [Name in keyof Table]: ReturnType<Table[Name]['kind']['read']>;
};

export interface Factory<Made, Table extends ParameterTable = ParameterTable> {
  readonly parameters: Table;
  /** The parameters that a shortcut fills, if not all in the table's order. A function chooses by the values. */
  readonly shortcut?:
    readonly (keyof Table & string)[] | ((values: readonly string[]) => readonly (keyof Table & string)[]);
  /**
   * The first parameter is a list that takes every value not named for another. A boolean parameter
   * takes a last value of `true` or `false`.
   */
  readonly gathers?: boolean;
  /** Throws a `DefinitionError` for arguments that do not fit together. */
  create(args: Bound<Table>, context: BuildContext): Made;
}

export function definePredicate<Table extends ParameterTable>(
  factory: Factory<Predicate, Table>,
): Factory<Predicate, Table> {
  return factory;
}

export function defineFilter<Table extends ParameterTable>(
  factory: Factory<Filter, Table>,
): Factory<Filter, Table> {
  return factory;
}
