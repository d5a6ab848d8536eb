import {
  aBoolean,
  aFunction,
  aName,
  type Check,
  COLLAPSER_CHECKS,
  COMMAND_CHECKS,
  isObject,
  POLICY_CHECKS,
  refuseOption,
} from '@hystrix-ts/core';
import type { ApiName } from './library.js';

export interface OptionTable {
  readonly checks: Readonly<Record<string, Check<unknown>>>;
  readonly required?: string;
  /** At most one of these may be set. */
  readonly exclusive?: readonly string[];
}

function accepting(expected: string, isFit: (written: unknown) => boolean): Check<unknown> {
  return (written, option, owner) =>
    isFit(written) ? written : refuseOption(written, option, owner, expected);
}

const isKey = (key: unknown): boolean => typeof key === 'string' && key.trim() !== '';
const isOptionalFunction = (value: unknown): boolean => value === undefined || typeof value === 'function';

const defaults = { ...POLICY_CHECKS, defaultFallback: aName };
const keyOptions = { cacheKey: aFunction, cacheKeyMethod: aName };
const { collapserKey, scope, collapserProperties } = COLLAPSER_CHECKS;

const service: OptionTable = {
  checks: {
    ...defaults,
    fallback: accepting(
      'a class or an object (a function that makes one is a fallbackFactory)',
      (written) => isObject(written) && (typeof written !== 'function' || 'prototype' in written),
    ),
    fallbackFactory: aFunction,
    cacheKeys: accepting(
      'a map of method names to functions',
      (written) =>
        isObject(written) && !Array.isArray(written) && Object.values(written).every(isOptionalFunction),
    ),
  },
  exclusive: ['fallback', 'fallbackFactory'],
};

/** The engine's own checks, and the options that each part of the API adds to them. */
export const OPTION_TABLES: Record<Exclude<ApiName, 'CacheKey' | 'HystrixProperty'>, OptionTable> = {
  HystrixCommand: { checks: { ...COMMAND_CHECKS, fallbackMethod: aName, defaultFallback: aName } },
  DefaultProperties: { checks: defaults },
  HystrixService: service,
  hystrix: service,
  HystrixCollapser: { checks: { ...COLLAPSER_CHECKS, batchMethod: aName }, required: 'batchMethod' },
  CacheResult: { checks: keyOptions, exclusive: Object.keys(keyOptions) },
  CacheRemove: {
    checks: {
      ...keyOptions,
      allEntries: aBoolean,
      commandKey: accepting('a command key or a list of them', (written) =>
        Array.isArray(written) ? written.length > 0 && written.every(isKey) : isKey(written),
      ),
    },
    required: 'commandKey',
    exclusive: [...Object.keys(keyOptions), 'allEntries'],
  },
  defineCommand: { checks: { ...COMMAND_CHECKS, fallback: aFunction, cacheKey: aFunction } },
  defineCollapser: { checks: { collapserKey, scope, collapserProperties, cacheKey: aFunction } },
  BaseCommand: { checks: COMMAND_CHECKS },
};
