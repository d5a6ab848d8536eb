import { didYouMeanIfClose } from '@hystrix-ts/core';
import type { Filter, Predicate } from '../routing/route.js';
import { bind } from './binder.js';
import type { BuildContext } from './context.js';
import { createCustom, filterFrom, predicateFrom } from './custom.js';
import { DefinitionError } from './definition-error.js';
import type { Factory } from './factory.js';
import { LACKING_FILTERS, LACKING_PREDICATES } from './lacking.js';
import { type Definition, parseShortcut } from './notation.js';
import type { CustomFactory, FilterFunction, PredicateFunction } from './supplied.js';
import { FILTER_ALIASES, FILTERS, PREDICATES } from './tables.js';

interface Family<Made, Custom> {
  readonly noun: 'predicate' | 'filter';
  readonly builtIn: Readonly<Record<string, unknown>>;
  readonly aliases: Readonly<Record<string, string>>;
  readonly lacking: readonly string[];
  readonly adapt: (custom: Custom) => Made;
}

const PREDICATE: Family<Predicate, PredicateFunction> = {
  noun: 'predicate',
  builtIn: PREDICATES,
  aliases: {},
  lacking: LACKING_PREDICATES,
  adapt: predicateFrom,
};

const FILTER: Family<Filter, FilterFunction> = {
  noun: 'filter',
  builtIn: FILTERS,
  aliases: FILTER_ALIASES,
  lacking: LACKING_FILTERS,
  adapt: filterFrom,
};

function lookUp<T>(table: Readonly<Record<string, T>>, name: string): T | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}

function explainUnknown<M, C>(name: string, family: Family<M, C>, customNames: readonly string[]): string {
  const { noun, builtIn, lacking } = family;
  const cure = `Supply your own under '${noun}s' in code, or with --extensions.`;
  if (lacking.includes(name)) return `Spring's ${noun} '${name}' is not supported. ${cure}`;
  const other = noun === 'filter' ? PREDICATE : FILTER;
  if (Object.hasOwn(other.builtIn, name)) return `'${name}' is a ${other.noun}. Move it to '${other.noun}s'.`;
  return `Unknown ${noun} '${name}'.${didYouMeanIfClose(name, [...Object.keys(builtIn), ...customNames])} ${cure}`;
}

function build<Made, Custom>(
  family: Family<Made, Custom>,
  written: string | Definition,
  customs: Readonly<Record<string, CustomFactory<Custom>>>,
  context: BuildContext,
): Made {
  const definition = typeof written === 'string' ? parseShortcut(written) : written;
  const { name } = definition;
  const custom = lookUp(customs, name);
  const factory = lookUp(family.builtIn, lookUp(family.aliases, name) ?? name) as Factory<Made> | undefined;
  if (custom === undefined && factory === undefined) {
    throw new DefinitionError(explainUnknown(name, family, Object.keys(customs)));
  }
  const named: BuildContext = {
    ...context,
    warn: (message, argument) => context.warn(`${name}: ${message}`, argument),
  };
  try {
    if (custom !== undefined) return family.adapt(createCustom(custom, definition));
    return factory!.create(bind(factory!, definition, named), named);
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    throw new DefinitionError(`${name}: ${error.message}`, error.argument);
  }
}

/** Throws a `DefinitionError`. A supplied predicate takes the place of a built-in one of its name. */
export function buildPredicate(
  written: string | Definition | PredicateFunction,
  context: BuildContext,
): Predicate {
  if (typeof written === 'function') return predicateFrom(written);
  return build(PREDICATE, written, context.supplied.predicates ?? {}, context);
}

/** Throws a `DefinitionError`. A supplied filter takes the place of a built-in one of its name. */
export function buildFilter(written: string | Definition | FilterFunction, context: BuildContext): Filter {
  if (typeof written === 'function') return filterFrom(written);
  return build(FILTER, written, context.supplied.filters ?? {}, context);
}
