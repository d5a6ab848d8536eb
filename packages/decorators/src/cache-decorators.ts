import {
  checkOptions,
  HystrixDefinitionException,
  KEY_CHECKS,
  refuseOption,
  REMOVAL_CHECKS,
} from '@hystrix-ts/core';
import { legacyPlan, methodDecorator, placeOf } from './plan/decorate.js';
import type { KeyOptions } from './plan/options.js';
import type { CacheKeyDecorator, CacheRemoveDecorator, CacheResultDecorator } from './types/index.js';

function refuseTwoKeys(options: KeyOptions & { allEntries?: boolean }, owner: string): void {
  const given = (['cacheKey', 'cacheKeyMethod', 'allEntries'] as const).filter((option) => options[option]);
  if (given.length > 1) {
    throw new HystrixDefinitionException(`${owner}: ${given.join(' and ')} exclude each other. Keep one.`);
  }
}

/** Makes a request run the method once for each key. */
export const CacheResult = methodDecorator('CacheResult', (plan, options, owner) => {
  if (plan.cache !== undefined) {
    throw new HystrixDefinitionException(`${owner}: @CacheResult appears twice. Merge the two.`);
  }
  plan.cache = checkOptions(options, KEY_CHECKS, owner);
  refuseTwoKeys(plan.cache, owner);
}) as CacheResultDecorator;

/** Clears the request's cached results that the method makes stale. */
export const CacheRemove = methodDecorator('CacheRemove', (plan, options, owner) => {
  const { commandKey, ...key } = checkOptions(options, REMOVAL_CHECKS, owner);
  if (commandKey === undefined) {
    throw new HystrixDefinitionException(
      `${owner}: @CacheRemove needs the commandKey of the command whose entries it clears.`,
    );
  }
  refuseTwoKeys(key, owner);
  plan.removals.push({ commandKey, ...key });
}) as CacheRemoveDecorator;

function markParameter(path: unknown, [target, key, position]: unknown[]): void {
  const place = placeOf(Object(target) as object, (key ?? 'constructor') as string | symbol);
  if (key === undefined || typeof position !== 'number') {
    throw new HystrixDefinitionException(
      `${place}: @CacheKey belongs on a method's parameter. Without experimentalDecorators, use the cacheKey option.`,
    );
  }
  const properties = typeof path === 'string' && path.trim() !== '' ? path.trim().split('.') : [];
  if ((path !== undefined && typeof path !== 'string') || properties.includes('')) {
    refuseOption(path, "@CacheKey's path", place, "property names joined by dots, such as 'profile.email'");
  }
  const { keyParameters } = legacyPlan(target as object, key as string | symbol);
  if (keyParameters.has(position)) {
    throw new HystrixDefinitionException(
      `${place}: @CacheKey appears twice on one parameter. For a key of several properties, use the cacheKey option.`,
    );
  }
  keyParameters.set(position, properties);
}

/** Marks a parameter, or a property path in it, as part of the key. Needs `experimentalDecorators`. */
export const CacheKey = ((...args: unknown[]) =>
  args.length > 1
    ? markParameter(undefined, args)
    : (...site: unknown[]) => markParameter(args[0], site)) as CacheKeyDecorator;
