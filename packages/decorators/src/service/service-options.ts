import {
  announceCachedKey,
  checkOptions,
  describe,
  didYouMean,
  HystrixDefinitionException,
} from '@hystrix-ts/core';
import { type ClassOptions, SERVICE_CHECKS } from '../plan/options.js';

/** Checks the options of `@HystrixService` or `hystrix()` against the methods that the service has. */
export function checkServiceOptions(
  written: unknown,
  methods: readonly string[],
  owner: string,
): ClassOptions {
  const options = checkOptions(written, SERVICE_CHECKS, owner);
  const { fallback, fallbackFactory, cacheKeys } = options;
  if (fallback !== undefined && fallbackFactory !== undefined) {
    throw new HystrixDefinitionException(
      `${owner}: fallback and fallbackFactory exclude each other. Keep one.`,
    );
  }
  for (const name of cacheKeys?.keys() ?? []) {
    if (!methods.includes(name)) {
      throw new HystrixDefinitionException(
        `${owner}: cacheKeys names ${describe(name)}, but there is no such method.${didYouMean(name, methods)}`,
      );
    }
    announceCachedKey(name);
  }
  // Either of the two replaces whichever a parent class has.
  return { ...options, ...((fallback ?? fallbackFactory) && { fallback, fallbackFactory }), isService: true };
}
