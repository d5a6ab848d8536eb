import { type Bound, defineFilter, optional } from '../catalogue/factory.js';
import type { BuildContext } from '../catalogue/context.js';
import { boolean, list, scalar, status, text } from '../catalogue/kinds.js';
import { IN_PATH } from '../patterns/encodings.js';
import { compileTemplate, type Template } from '../patterns/template.js';
import type { Filter, Handler } from '../routing/route.js';
import { maxBufferSize } from './body-buffer.js';
import { circuitFilter } from './circuit.js';
import { noteLibrary } from './fallback-headers.js';
import type { Library } from './java-exceptions.js';

export interface Forward {
  readonly path: Template;
  readonly query: string | undefined;
}

const forwardUri = scalar<Forward>("a path in this gateway, such as 'forward:/fallback'", (written) => {
  const [, path, query] =
    /^(?:forward:(?:\/\/(?=\/))?)?(\/(?!\/)[^?#\s]*)(?:\?([!-~]*))?$/i.exec(written.trim()) ?? [];
  return path === undefined ? undefined : { path: compileTemplate(path, IN_PATH), query };
});

const parameters = {
  name: optional(text),
  fallbackUri: optional(forwardUri),
  statusCodes: optional(list(status), []),
  resumeWithoutError: optional(boolean, false),
  maxBufferSize,
};

function forwardTo({ path, query }: Forward, library: Library): Handler {
  return async (exchange) => {
    noteLibrary(exchange, library);
    exchange.request.query = query ?? exchange.request.query;
    return exchange.forwarder(exchange, path(exchange));
  };
}

/** The names that `CircuitBreaker` filters have taken, to which `resilience4j.*` applies. */
export function circuitBreakersIn(shared: BuildContext['shared']): Set<string> {
  if (!shared.has(circuitBreakersIn)) shared.set(circuitBreakersIn, new Set());
  return shared.get(circuitBreakersIn) as Set<string>;
}

function circuitOf(library: Library): (args: Bound<typeof parameters>, context: BuildContext) => Filter {
  return (
    { fallbackUri, statusCodes, resumeWithoutError, maxBufferSize: mostBuffered, ...args },
    context,
  ) => {
    const name = args.name?.trim() || context.routeId;
    if (library === 'Resilience4j') circuitBreakersIn(context.shared).add(name);
    return circuitFilter({
      name,
      fallback: fallbackUri && forwardTo(fallbackUri, library),
      statusCodes,
      resumeWithoutError,
      mostBuffered,
    });
  };
}

export const Hystrix = defineFilter({ parameters, shortcut: ['name'], create: circuitOf('Hystrix') });

export const CircuitBreaker = defineFilter({
  parameters,
  shortcut: ['name'],
  create: circuitOf('Resilience4j'),
});
