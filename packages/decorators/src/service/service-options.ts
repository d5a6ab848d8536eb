import {
  announceCachedKey,
  checkOptions,
  describe,
  didYouMean,
  HystrixDefinitionException,
  SERVICE_CHECKS,
} from '@hystrix-ts/core';
import type { ClassOptions } from '../plan/options.js';
import { isClassSyntax, isServiceMethod, serviceMethods } from './members.js';

/** Checks the options of `@HystrixService` or `hystrix()` against `holder`, which has the service's methods. */
export function checkServiceOptions(written: unknown, holder: object, owner: string): ClassOptions {
  const refuse = (problem: string): never => {
    throw new HystrixDefinitionException(`${owner}: ${problem}`);
  };
  const options = checkOptions(written, SERVICE_CHECKS, owner);
  const { fallback, fallbackFactory, cacheKeys } = options;
  if (fallback !== undefined && fallbackFactory !== undefined) {
    refuse('fallback and fallbackFactory exclude each other. Keep one.');
  }
  if (isClassSyntax(fallbackFactory)) {
    refuse('fallbackFactory is a class. Give it as fallback, or write (error) => new TheClass(error).');
  }
  for (const name of cacheKeys?.keys() ?? []) {
    if (!isServiceMethod(holder, name)) {
      const cure = didYouMean(name, serviceMethods(holder));
      refuse(`cacheKeys names ${describe(name)}, but the service has no such command.${cure}`);
    }
    announceCachedKey(name);
  }
  // Either of the two replaces whichever a parent class has.
  return { ...options, ...((fallback ?? fallbackFactory) && { fallback, fallbackFactory }), isService: true };
}
