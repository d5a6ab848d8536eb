import { createHash } from 'node:crypto';
import type { BuildContext } from '../catalogue/context.js';
import { alias, defineFilter, optional, required } from '../catalogue/factory.js';
import { boolean, headerName, integer, status } from '../catalogue/kinds.js';
import { readSetting } from '../catalogue/settings.js';
import type { HeaderList } from '../exchange/header-list.js';
import { respond } from '../exchange/messages.js';
import { defaultKeyResolver, keyResolver } from './key-resolvers.js';
import type { Limit } from './token-buckets.js';

const RATE = 'redis-rate-limiter.replenishRate';
const CAPACITY = 'redis-rate-limiter.burstCapacity';
const COST = 'redis-rate-limiter.requestedTokens';

/** Clients choose keys, so a longer one is stored as its hash. A hash is longer still, and cannot pass for one. */
const LONGEST_KEY = 42;

/** Writes the headers that tell a client its allowance. */
function announcerOf(limit: Limit, context: BuildContext): (headers: HeaderList, remaining: number) => void {
  if (readSetting('redis-rate-limiter.include-headers', boolean, context) === false) return () => {};
  const nameOf = (part: string): string =>
    readSetting(`redis-rate-limiter.${part.toLowerCase()}-header`, headerName, context) ??
    `X-RateLimit-${part}`;
  const remainingName = nameOf('Remaining');
  const fixed = [
    [nameOf('Replenish-Rate'), String(limit.replenishRate)],
    [nameOf('Burst-Capacity'), String(limit.burstCapacity)],
    [nameOf('Requested-Tokens'), String(limit.requestedTokens)],
  ] as const;
  return (headers, remaining) => {
    headers.set(remainingName, String(remaining));
    for (const [name, value] of fixed) headers.set(name, value);
  };
}

/** The same in every gateway that has these routes, and different for each limiter, even if route ids repeat. */
function limiterName({ routeId, shared }: BuildContext): string {
  const counter = `rate limiters of ${routeId}`;
  const number = ((shared.get(counter) as number | undefined) ?? 0) + 1;
  shared.set(counter, number);
  return `${routeId.replace(/[%:]/g, encodeURIComponent)}:${number}`;
}

function stored(key: string): string {
  return key.length > LONGEST_KEY ? createHash('sha256').update(key).digest('base64url') : key;
}

export const RequestRateLimiter = defineFilter({
  parameters: {
    [RATE]: alias(required(integer(1)), 'replenishRate'),
    [CAPACITY]: alias(optional(integer(), 1), 'burstCapacity'),
    [COST]: alias(optional(integer(1), 1), 'requestedTokens'),
    keyResolver: optional(keyResolver),
    statusCode: optional(status, 429),
    denyEmptyKey: optional(boolean),
    emptyKeyStatus: optional(status),
  },
  shortcut: (values) =>
    /^\d+$/.test(values[2] ?? '') ? [RATE, CAPACITY, COST, 'keyResolver'] : [RATE, CAPACITY, 'keyResolver'],

  create(args, context) {
    const limit = { replenishRate: args[RATE], burstCapacity: args[CAPACITY], requestedTokens: args[COST] };
    if (limit.burstCapacity > 0 && limit.requestedTokens > limit.burstCapacity)
      context.warn('requestedTokens is more than burstCapacity, so every request is refused.');
    const resolve = args.keyResolver ?? defaultKeyResolver(context);
    const deniesEmptyKey =
      args.denyEmptyKey ??
      readSetting('filter.request-rate-limiter.deny-empty-key', boolean, context) ??
      true;
    const emptyKeyStatus =
      args.emptyKeyStatus ??
      readSetting('filter.request-rate-limiter.empty-key-status-code', status, context) ??
      403;
    const announce = announcerOf(limit, context);
    const name = limiterName(context);
    const buckets = context.tokenBuckets();

    return async (exchange, next) => {
      const key = String((await resolve(exchange)) ?? '');
      if (key === '') return deniesEmptyKey ? respond(emptyKeyStatus) : next(exchange);
      const { isAllowed, remaining } = await buckets.take(`${name}:${stored(key)}`, limit);
      announce(exchange.presetHeaders, remaining);
      return isAllowed ? next(exchange) : respond(args.statusCode);
    };
  },
});
