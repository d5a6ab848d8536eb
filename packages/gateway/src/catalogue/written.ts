import type { ParameterTable } from './factory.js';
import type { FilterFunction, PredicateFunction } from './supplied.js';
import type { FILTERS, PREDICATES } from './tables.js';

type Tables = Readonly<Record<string, { readonly parameters: ParameterTable }>>;
type Written<Table extends ParameterTable, Name extends keyof Table> = Table[Name]['kind']['written'];

type RequiredName<Table extends ParameterTable> = {
  [Name in keyof Table]: Name extends `${string}.${string}`
    ? never
    : Table[Name]['isRequired'] extends true
      ? Name
      : never;
}[keyof Table];

type Head<Name> = Name extends `${infer First}.${string}` ? First : never;

/** A dotted name may stand as it is, or nested. */
type Args<Table extends ParameterTable> = {
  readonly [Name in RequiredName<Table>]: NonNullable<Written<Table, Name>>;
} & { readonly [Name in Exclude<keyof Table, RequiredName<Table>>]?: Written<Table, Name> } & {
  readonly [First in Head<keyof Table>]?: {
    readonly [Name in keyof Table as Name extends `${First}.${infer Rest}` ? Rest : never]?: Written<
      Table,
      Name
    >;
  };
};

type Expanded<Factories extends Tables> = {
  [Name in keyof Factories]: [RequiredName<Factories[Name]['parameters']>] extends [never]
    ? { readonly name: Name; readonly args?: Args<Factories[Name]['parameters']> }
    : { readonly name: Name; readonly args: Args<Factories[Name]['parameters']> };
}[keyof Factories];

type Spec<Factories extends Tables, Custom extends string> =
  | (keyof Factories & string)
  | Custom
  | `${(keyof Factories & string) | Custom}=${string}`
  | Expanded<Factories>
  | ([Custom] extends [never]
      ? never
      : { readonly name: Custom; readonly args?: Readonly<Record<string, unknown>> });

/** `'Path=/a/**'`, `{ name, args }` or a function. `Custom` names the predicates in the extensions. */
export type RoutePredicate<Custom extends string = never> =
  Spec<typeof PREDICATES, Custom> | PredicateFunction;

/** `'StripPrefix=1'`, `{ name, args }` or a function. `Custom` names the filters in the extensions. */
export type RouteFilter<Custom extends string = never> = Spec<typeof FILTERS, Custom> | FilterFunction;
