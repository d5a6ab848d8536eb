import { describe } from '@hystrix-ts/core';
import type { Filter, Predicate } from '../routing/route.js';
import { isPositional } from './arguments.js';
import { DefinitionError } from './definition-error.js';
import type { Definition } from './notation.js';
import type { CustomFactory, FilterFunction, PredicateFunction } from './supplied.js';

export function predicateFrom(test: PredicateFunction): Predicate {
  return {
    test(exchange) {
      const verdict: unknown = test(exchange);
      if (!(verdict instanceof Promise)) return Boolean(verdict);
      // A promise is truthy, and would let every request in.
      verdict.catch(() => {});
      throw new TypeError(
        'A predicate returned a promise. It must decide at once; wait in a filter instead.',
      );
    },
  };
}

export function filterFrom(filter: FilterFunction): Filter {
  return async (exchange, next) => {
    const response = await filter(exchange, () => next(exchange));
    if (typeof response?.status === 'number') return response;
    throw new TypeError(
      `A filter returned ${describe(response)}. Return a response, such as that of next().`,
    );
  };
}

export function createCustom<Made>(factory: CustomFactory<Made>, { args = {} }: Definition): Made {
  const order = typeof factory === 'function' ? [] : factory.shortcut;
  const named = Object.fromEntries(
    Object.entries(args).map(([key, value], position) => [
      isPositional(key) ? (order[position] ?? position) : key,
      value,
    ]),
  );
  let made: Made;
  try {
    made = typeof factory === 'function' ? factory(named) : factory.create(named);
  } catch (error) {
    throw new DefinitionError(error instanceof Error ? error.message : String(error));
  }
  if (typeof made === 'function') return made;
  throw new DefinitionError(`its factory returned ${describe(made)}, not a function.`);
}
