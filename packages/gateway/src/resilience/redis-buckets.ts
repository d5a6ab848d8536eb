import { type Link, linkToRedis, type RedisConnection } from '@hystrix-ts/config';
import type { Limit, TokenBuckets, Verdict } from './token-buckets.js';

/** Milliseconds that a request waits for Redis. After one such wait, none waits until Redis answers again. */
const TIMEOUT = 500;
const UNKNOWN: Verdict = { isAllowed: true, remaining: -1 };

/**
 * Redis runs a script alone and on its own clock, so gateways neither race nor need to agree on the time. The
 * key expires when its bucket would be full again, which is what a missing key stands for.
 */
const TAKE = `
local rate, capacity, cost = tonumber(ARGV[1]), tonumber(ARGV[2]), tonumber(ARGV[3])
local clock = redis.call('TIME')
local now = clock[1] * 1000 + clock[2] / 1000
local held = redis.call('HMGET', KEYS[1], 'tokens', 'at')
local tokens = capacity
if held[1] then tokens = math.min(capacity, held[1] + math.max(0, now - held[2]) * rate / 1000) end
if tokens < cost then return {0, math.floor(tokens)} end
tokens = tokens - cost
redis.call('HSET', KEYS[1], 'tokens', tokens, 'at', now)
redis.call('PEXPIRE', KEYS[1], math.min(math.ceil((capacity - tokens) * 1000 / rate), 1e12))
return {1, math.floor(tokens)}`;

/** Buckets that several gateways share. While Redis fails, every request passes. */
export class RedisBuckets implements TokenBuckets {
  private readonly link: Link<RedisConnection>;
  private lastRefusal: string | undefined = undefined;

  /** Throws for a bad URL or a missing client. `onError` hears of each failure once, and must not throw. */
  constructor(
    url: string | URL,
    private readonly onError: (failure: Error) => void,
  ) {
    this.link = linkToRedis(url, 'RequestRateLimiter with Redis', { timeout: TIMEOUT, onError });
  }

  async take(bucket: string, { replenishRate, burstCapacity, requestedTokens }: Limit): Promise<Verdict> {
    const { link } = this;
    await link.started;
    if (!link.isUp) return UNKNOWN;
    try {
      const key = `hystrix:rate-limit:${bucket}`;
      const numbers = [replenishRate, burstCapacity, requestedTokens].map(String);
      const [allowed, remaining] = await link.session.send<[number, number]>(
        'EVAL',
        TAKE,
        '1',
        key,
        ...numbers,
      );
      if (allowed === 1) this.lastRefusal = undefined;
      return { isAllowed: allowed === 1, remaining };
    } catch (error) {
      // The link tells of a lost connection, but not of a script that a full or read-only Redis refuses.
      const { message } = error as Error;
      if (link.isUp && message !== this.lastRefusal) this.onError(error as Error);
      this.lastRefusal = message;
      return UNKNOWN;
    }
  }

  close(): void {
    this.link.close();
  }
}
