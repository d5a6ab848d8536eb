import type { ConfigWarning } from '@hystrix-ts/config';
import { describe, type Layer } from '@hystrix-ts/core';
import type { GatewayExchange } from '../exchange/exchange.js';
import { readGrace } from '../loading/addresses.js';
import { readDefinition } from '../loading/definition.js';
import { type Files, readFiles } from '../loading/files.js';
import { Findings } from '../loading/findings.js';
import { readRedisUrl } from '../loading/redis.js';
import { readResilience4j } from '../loading/resilience4j.js';
import { readRoute } from '../loading/routes.js';
import type { Setting } from '../loading/setting.js';
import { circuitBreakersIn } from '../resilience/circuit-filters.js';
import { dispatcherOf, type LocalHandler } from '../routing/dispatcher.js';
import type { Handler } from '../routing/route.js';
import { withCors } from '../server/cors.js';
import { corsRules } from './cors-rules.js';
import { findLostFallbacks } from './forwards.js';
import type { CheckedOptions } from './option-checks.js';
import type { RouteSummary } from './options.js';
import { type BuiltRoute, type Lasting, RouteBuilder } from './route-builder.js';

/** One reading of the files and the code, checked and ready to be put in force. */
export interface Plan {
  readonly files: Files;
  readonly handle: Handler;
  readonly routes: readonly RouteSummary[];
  /** For the engine, weakest first. */
  readonly layers: readonly Layer[];
  readonly limitsRates: boolean;
  /** If a route has a rate limit, and they are not kept in memory. */
  readonly redis: string | undefined;
  readonly grace: number;
}

function buildRoutes(
  all: readonly Setting[],
  builder: RouteBuilder,
  skipsBad: boolean,
  findings: Findings,
): BuiltRoute[] {
  const routes = all.flatMap((setting, index) => {
    if (findings.isFull) return [];
    const own = new Findings();
    const definition = own.attempt(() => readRoute(setting, index + 1, own));
    const route = definition && builder.build(definition, own);
    findings.absorb(own, skipsBad ? 'The route is left out.' : undefined);
    return route === undefined || own.hasErrors ? [] : [route];
  });
  return routes.sort((a, b) => a.summary.order - b.summary.order);
}

function checkedHandler(path: string, handler: LocalHandler): LocalHandler {
  return async (exchange: GatewayExchange) => {
    const response = await handler(exchange);
    if (typeof response?.status === 'number' && Array.isArray(response.headers?.lines)) return response;
    throw new TypeError(
      `The handler for ${path} returned ${describe(response)}. Return respond(status, headers, body).`,
    );
  };
}

/** Throws a `HystrixConfigException` that names every mistake. `warn` hears of the warnings either way. */
export function makePlan(
  options: CheckedOptions,
  lasting: Lasting,
  warn: (warnings: readonly ConfigWarning[]) => void,
  files: Files = readFiles(options.files),
): Plan {
  const findings = new Findings();
  const definition = readDefinition(files, options, findings);
  const builder = new RouteBuilder(definition, lasting);
  const routes = buildRoutes(definition.routes, builder, definition.skipsBadRoutes, findings);
  const { limitsRates } = builder;
  const redis = limitsRates && (options.redis ?? findings.attempt(() => readRedisUrl(files.root, findings)));
  const translated = readResilience4j(files.root, circuitBreakersIn(builder.shared), findings);
  const cors = corsRules(
    routes.map((route) => route.definition),
    definition.sections,
    findings,
  );
  if (!findings.hasErrors) findLostFallbacks(routes, definition.defaultFilters, options.extensions, findings);
  const grace = findings.attempt(() => readGrace(files.root))!;
  const handlers = Object.entries(options.extensions.handlers ?? {}).map(
    ([path, handler]) => [path, checkedHandler(path, handler)] as const,
  );

  warn([...(files.snapshot?.warnings ?? []), ...findings.warnings]);
  findings.throwErrors();
  return {
    files,
    handle: withCors(cors, dispatcherOf(routes, new Map(handlers))),
    routes: routes.map(({ summary }) => summary),
    layers: (files.snapshot?.layers ?? []).map((layer) =>
      layer.source === 'file' ? { ...layer, values: new Map([...translated, ...layer.values]) } : layer,
    ),
    limitsRates,
    redis: redis || undefined,
    grace,
  };
}
