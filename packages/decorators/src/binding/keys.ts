import {
  allArguments,
  describe,
  didYouMeanIfClose,
  keyFrom,
  type KeyMaker,
  warnOnce,
} from '@hystrix-ts/core';
import type { KeyOptions } from '../plan/options.js';
import type { Site } from './site.js';

/** The value at the end of a property path; `undefined` if there is none on the way. */
function follow(argument: unknown, path: readonly string[], label: string): unknown {
  let value = argument;
  for (const property of path) {
    if (value === null || value === undefined) return undefined;
    const holder = Object(value) as Record<string, unknown>;
    value = holder[property];
    if (value !== undefined || property in holder) continue;
    warnOnce(
      () =>
        `${label}: @CacheKey(${describe(path.join('.'))}) found no property ${describe(property)}, so the ` +
        `call has no key.${didYouMeanIfClose(property, Object.keys(holder).slice(0, 100))}`,
      `path of ${label}`,
    );
  }
  return value ?? undefined;
}

function markedArguments({ plan, label }: Site): KeyMaker {
  const marked = [...plan.keyParameters].sort(([a], [b]) => a - b);
  return (_, args) => {
    const parts = new Array<unknown>(marked.length);
    for (let part = 0; part < marked.length; part++) {
      const [position, path] = marked[part]!;
      parts[part] = path.length === 0 ? args[position] : follow(args[position], path, label);
      // Two objects that both lack an id are not the same thing.
      if (parts[part] === undefined && path.length > 0) return undefined;
    }
    return parts;
  };
}

/** A collapser's batch never sees the further arguments that `ids.map(load)` passes. */
const firstArgument: KeyMaker = (_, [key]) => [key];

/** A key function or method first, then the `@CacheKey` parameters, and otherwise every argument. */
export function bindKey(site: Site, { cacheKey, cacheKeyMethod }: KeyOptions, instance: unknown): KeyMaker {
  if (cacheKey !== undefined) return keyFrom((self, args) => cacheKey.apply(self, args));
  if (cacheKeyMethod === undefined) {
    if (site.plan.keyParameters.size > 0) return markedArguments(site);
    return site.plan.collapser === undefined ? allArguments : firstArgument;
  }
  site.method(instance, 'cacheKeyMethod', cacheKeyMethod);
  return keyFrom((self, args) => site.method(self, 'cacheKeyMethod', cacheKeyMethod).apply(self, args));
}
