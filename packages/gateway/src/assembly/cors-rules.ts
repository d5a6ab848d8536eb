import { argumentsOf } from '../catalogue/arguments.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import { splitAtCommas } from '../catalogue/notation.js';
import { readCorsOptions } from '../loading/cors.js';
import type { Findings } from '../loading/findings.js';
import type { RouteDefinition } from '../loading/routes.js';
import type { Sections } from '../loading/sections.js';
import type { Setting } from '../loading/setting.js';
import { PathPattern } from '../patterns/path-pattern.js';
import { segmentsOf } from '../routing/segments.js';
import type { CorsOptions, CorsRule } from '../server/cors.js';

function ruleFor(patterns: readonly string[], options: CorsOptions, setting: Setting): CorsRule {
  try {
    const parsed = patterns.map((pattern) => new PathPattern(pattern));
    return {
      ...options,
      matches: (path) => parsed.some((pattern) => pattern.matches(segmentsOf(path), true)),
    };
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    return setting.refuse(error.message);
  }
}

/** A preflight has none of the request's own method or headers, so only a route's `Path` says what its rule covers. */
function pathsOf({ predicates }: RouteDefinition): string[] {
  for (const { definition } of predicates) {
    if (typeof definition === 'function' || definition.name !== 'Path') continue;
    return argumentsOf(definition)
      .flatMap(({ value, index }) => (index === undefined ? splitAtCommas(String(value)) : [String(value)]))
      .filter((pattern) => pattern.startsWith('/'));
  }
  return ['/**'];
}

function globalRule(rule: Setting, findings: Findings): CorsRule {
  if (!/^[/*]/.test(rule.name)) rule.refuse("must stand under a path pattern, such as '[/**]'.");
  return ruleFor([rule.name], readCorsOptions(rule, findings), rule);
}

/** The routes' own, and then those of `globalcors`. */
export function corsRules(
  routes: readonly RouteDefinition[],
  sections: Sections,
  findings: Findings,
): CorsRule[] {
  const own = routes.map((route) =>
    findings.attempt(() => route.cors && ruleFor(pathsOf(route), route.cors, route.setting)),
  );
  const global = sections
    .every('globalcors.cors-configurations')
    .flatMap(({ children }) => children)
    .map((rule) => findings.attempt(() => globalRule(rule, findings)));
  return [...own, ...global].filter((rule) => rule !== undefined);
}
