import { describe } from '@hystrix-ts/core';
import { alias, definePredicate, optional } from '../catalogue/factory.js';
import { boolean, list, scalar } from '../catalogue/kinds.js';
import { PathPattern } from '../patterns/path-pattern.js';
import type { Captures } from '../patterns/segment-pattern.js';
import { keepCaptures, keepRest } from '../patterns/variables.js';
import { segmentsOf } from '../routing/segments.js';

const pathPattern = scalar('a path pattern', (written) => new PathPattern(written));

export const Path = definePredicate({
  parameters: {
    patterns: optional(list(pathPattern), []),
    matchTrailingSlash: alias(optional(boolean, true), 'matchOptionalTrailingSeparator'),
  },
  gathers: true,
  create({ patterns: all, matchTrailingSlash }, context) {
    // Spring starts with each of these mistakes, so they only warn.
    if (all.length === 0) context.warn('it has no pattern, so it matches nothing.');
    for (const { written, hasInnerStars } of all) {
      if (!written.startsWith('/')) context.warn(`${describe(written)} matches nothing. Begin it with '/'.`);
      else if (/\s\//.test(written))
        context.warn(`${describe(written)} is one pattern. Separate several with commas.`);
      else if (hasInnerStars)
        context.warn(`a '**' before the end of ${describe(written)} matches one segment, like '*'.`);
    }
    const patterns = all.filter(({ written }) => written.startsWith('/'));
    return {
      pathPrefixes: patterns.map(({ prefix }) => prefix),
      test(exchange) {
        const segments = segmentsOf(exchange.request.path);
        for (const pattern of patterns) {
          const captures: Captures = [];
          if (!pattern.matches(segments, matchTrailingSlash, captures)) continue;
          keepCaptures(captures, exchange);
          if (pattern.restName !== undefined) keepRest(pattern.restName, pattern.restOf(segments), exchange);
          return true;
        }
        return false;
      },
    };
  },
});
