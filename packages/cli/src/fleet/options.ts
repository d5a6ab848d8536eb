import type { RedisTarget } from '@hystrix-ts/config';
import { type Invocation, UsageError } from '../subcommand.js';

export const TIMEOUT_OPTION = {
  timeout: { value: 'ms', description: 'For connecting and for each answer (default: 3000)' },
} as const;

export const REDIS_OPTIONS = {
  redis: { value: 'url', description: 'Where the overrides are (default: HYSTRIX_REDIS_URL)' },
  prefix: { value: 'name', description: "The fleet's prefix (default: HYSTRIX_REDIS_PREFIX, then hystrix)" },
  ...TIMEOUT_OPTION,
} as const;

export type RedisFlags = Invocation<typeof REDIS_OPTIONS>['options'];

export function milliseconds(option: string, written: string | undefined): number | undefined {
  if (written === undefined) return undefined;
  if (/^[1-9]\d{0,8}$/.test(written)) return Number(written);
  throw new UsageError(`--${option} must be a whole number of milliseconds, from 1.`);
}

export function optionalRedis({ redis, prefix, timeout }: RedisFlags): RedisTarget | undefined {
  const url = redis ?? process.env.HYSTRIX_REDIS_URL;
  return url ? { url, prefix, timeout: milliseconds('timeout', timeout) } : undefined;
}

/** There is no default, since an override that went to the wrong Redis would look like a success. */
export function requiredRedis(flags: RedisFlags): RedisTarget {
  const target = optionalRedis(flags);
  if (target === undefined) throw new UsageError('Give --redis <url>, or set HYSTRIX_REDIS_URL.');
  return target;
}
