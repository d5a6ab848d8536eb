import {
  BATCH_CHECKS,
  type Check,
  CLASS_CHECKS,
  COMMAND_CHECKS,
  DEFINE_COLLAPSER_CHECKS,
  DEFINE_COMMAND_CHECKS,
  KEY_CHECKS,
  METHOD_CHECKS,
  REMOVAL_CHECKS,
  SERVICE_CHECKS,
} from '@hystrix-ts/core';
import type { ApiName } from './library.js';

export interface OptionTable {
  readonly checks: Readonly<Record<string, Check<unknown>>>;
  readonly required?: string;
  /** At most one of these may be set. */
  readonly exclusive?: readonly string[];
}

const service: OptionTable = { checks: SERVICE_CHECKS, exclusive: ['fallback', 'fallbackFactory'] };
const keyOptions = Object.keys(KEY_CHECKS);

/** For each part of the API, the checks that it makes at run time. */
export const OPTION_TABLES: Record<Exclude<ApiName, 'CacheKey' | 'HystrixProperty'>, OptionTable> = {
  HystrixCommand: { checks: METHOD_CHECKS },
  DefaultProperties: { checks: CLASS_CHECKS },
  HystrixService: service,
  hystrix: service,
  HystrixCollapser: { checks: BATCH_CHECKS, required: 'batchMethod' },
  CacheResult: { checks: KEY_CHECKS, exclusive: keyOptions },
  CacheRemove: { checks: REMOVAL_CHECKS, required: 'commandKey', exclusive: [...keyOptions, 'allEntries'] },
  defineCommand: { checks: DEFINE_COMMAND_CHECKS },
  defineCollapser: { checks: DEFINE_COLLAPSER_CHECKS },
  BaseCommand: { checks: COMMAND_CHECKS },
};
