import { describe, didYouMeanIfClose } from '@hystrix-ts/core';
import { type Argument, argumentsOf, isPositional } from './arguments.js';
import type { BuildContext } from './context.js';
import { DefinitionError } from './definition-error.js';
import type { Bound, Factory, Parameter, ParameterTable } from './factory.js';
import { boolean } from './kinds.js';
import { type Definition, looseName } from './notation.js';

type AnyFactory = Factory<unknown>;

const COMMA_ADVICE =
  'A shortcut splits at every comma; a value that holds one needs the form with name and args.';

function seemsCutShort({ key, value }: Argument): boolean {
  return isPositional(key) && /\{[^}]*$|\[[^\]]*$|\([^)]*$/.test(String(value));
}

function findParameter({ parameters }: AnyFactory, written: string): string | undefined {
  const wanted = looseName(written);
  return Object.keys(parameters).find((name) =>
    [name, ...(parameters[name]!.aliases ?? [])].some((each) => looseName(each) === wanted),
  );
}

/** The parameter of each argument, or `undefined` for one that has none. */
function placeByName(factory: AnyFactory, given: readonly Argument[]): (string | undefined)[] {
  const { shortcut = Object.keys(factory.parameters) } = factory;
  const values = given.filter(({ key }) => isPositional(key)).map(({ value }) => String(value));
  const order = typeof shortcut === 'function' ? shortcut(values) : shortcut;
  return given.map(({ key, name }, position) =>
    isPositional(key) ? order[position] : findParameter(factory, name),
  );
}

function placeInList(factory: AnyFactory, given: readonly Argument[]): string[] {
  const names = Object.keys(factory.parameters);
  const flag = names.find((name) => factory.parameters[name]!.kind === boolean);
  return given.map(({ name, value }, position) => {
    const isFlag = position === given.length - 1 && /^(true|false)$/i.test(String(value));
    return findParameter(factory, name) ?? (isFlag ? flag : undefined) ?? names[0]!;
  });
}

function writtenValue(given: readonly Argument[], { kind }: Parameter): unknown {
  const last = given.at(-1)!;
  if (last.index === undefined && (given.length === 1 || kind.isList !== true)) return last.value;
  return given.toSorted((a, b) => (a.index ?? 0) - (b.index ?? 0)).map(({ value }) => value);
}

function read(
  name: string,
  parameter: Parameter,
  given: readonly Argument[],
  context: BuildContext,
): unknown {
  try {
    return parameter.kind.read(writtenValue(given, parameter), context);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    const advice = given.some(seemsCutShort) ? ` ${COMMA_ADVICE}` : '';
    throw new DefinitionError(`'${name}' ${error.message}${advice}`, given[0]!.key);
  }
}

function describeStray({ key, name, value }: Argument, { parameters }: AnyFactory): string {
  if (isPositional(key)) {
    return `${describe(value)} is one value too many. ${COMMA_ADVICE}`;
  }
  const names = Object.keys(parameters);
  const known = names.length === 0 ? ' It takes none.' : ` It takes ${names.join(', ')}.`;
  return `'${name}' is not one of its arguments.${didYouMeanIfClose(name, names) || known}`;
}

/** Reads a definition's arguments by the factory's table. Like Spring, it goes on past those it does not know. */
export function bind(
  factory: AnyFactory,
  definition: Definition,
  context: BuildContext,
): Bound<ParameterTable> {
  const all = argumentsOf(definition);
  const places = (factory.gathers === true ? placeInList : placeByName)(factory, all);
  const strays = all.filter((_, position) => places[position] === undefined);
  const bound: Record<string, unknown> = {};
  for (const [name, parameter] of Object.entries(factory.parameters)) {
    const given = all.filter((_, position) => places[position] === name);
    if (given.length > 0) bound[name] = read(name, parameter, given, context);
    else if (!parameter.isRequired) bound[name] = parameter.byDefault;
    else {
      const [stray] = strays;
      const cause = stray === undefined ? '' : ` ${describeStray(stray, factory)}`;
      throw new DefinitionError(`'${name}' is missing.${cause}`, stray?.key);
    }
  }
  for (const stray of strays) context.warn(`${describeStray(stray, factory)} It is ignored.`, stray.key);
  return bound;
}
