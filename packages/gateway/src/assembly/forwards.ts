import { describe } from '@hystrix-ts/core';
import { argumentsOf } from '../catalogue/arguments.js';
import type { Findings } from '../loading/findings.js';
import type { Setting } from '../loading/setting.js';
import type { Step } from '../loading/steps.js';
import type { GatewayExtensions } from './options.js';
import type { BuiltRoute } from './route-builder.js';

/** One that has no URI variable and nothing to decode. */
const PLAIN_FORWARD = /^forward:(?:\/\/)?(\/[^?{%;\s]*)(?:\?|$)/i;

function forwardsIn({ definition, setting }: Step): [path: string, setting: Setting][] {
  if (typeof definition === 'function') return [];
  return argumentsOf(definition).flatMap(({ key, value }) => {
    const path = typeof value === 'string' ? PLAIN_FORWARD.exec(value.trim())?.[1] : undefined;
    return path === undefined ? [] : [[path, setting.at(`args.${key}`) ?? setting]];
  });
}

/** In Spring a fallback is often a controller in the gateway itself, and its absence would show only in an outage. */
export function findLostFallbacks(
  routes: readonly BuiltRoute[],
  defaultFilters: readonly Step[],
  { handlers = {} }: GatewayExtensions,
  findings: Findings,
): void {
  const prefixes = new Set(
    routes
      .flatMap(({ predicates }) => predicates.find(({ pathPrefixes }) => pathPrefixes)?.pathPrefixes ?? [[]])
      .map((prefix) => prefix.join('/')),
  );
  const mayBeRouted = (path: string): boolean =>
    path.split('/').some((_, length, all) => prefixes.has(all.slice(1, length + 1).join('/')));

  const steps = [...defaultFilters, ...routes.flatMap(({ definition }) => definition.filters)];
  for (const [path, setting] of steps.flatMap(forwardsIn)) {
    if (Object.hasOwn(handlers, path) || mayBeRouted(path)) continue;
    const cure = "Add a route for it, or put it among the extensions' handlers.";
    findings.warn(setting, `Nothing answers ${describe(`forward:${path}`)}, so it would give 404. ${cure}`);
  }
}
