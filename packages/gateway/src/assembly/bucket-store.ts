import { isDeepStrictEqual } from 'node:util';
import { RedisBuckets } from '../resilience/redis-buckets.js';
import { type Limit, MemoryBuckets, type TokenBuckets, type Verdict } from '../resilience/token-buckets.js';

export interface RedisChoice {
  readonly url: string;
  /** Such a setting may be left over from Spring, and name a Redis that is not there. */
  readonly isFromFile: boolean;
}

/** The rate limits' buckets, wherever the settings in force keep them. */
export class BucketStore implements TokenBuckets {
  private buckets: TokenBuckets = new MemoryBuckets();
  private redis: RedisChoice | undefined = undefined;
  /** Keeps the limits until the file's Redis has answered once. */
  private standIn: MemoryBuckets | undefined = undefined;

  constructor(private readonly onError: (failure: Error) => void) {}

  /** Moves to a Redis or, with none, to memory. If it throws, nothing has changed. */
  use(redis: RedisChoice | undefined): void {
    if (isDeepStrictEqual(redis, this.redis)) return;
    const next = redis === undefined ? new MemoryBuckets() : new RedisBuckets(redis.url, this.onError);
    this.buckets.close();
    [this.buckets, this.redis] = [next, redis];
    this.standIn = redis?.isFromFile ? new MemoryBuckets() : undefined;
  }

  take(bucket: string, limit: Limit): Verdict | Promise<Verdict> {
    const verdict = this.buckets.take(bucket, limit);
    const { standIn } = this;
    if (standIn === undefined) return verdict;
    return Promise.resolve(verdict).then((shared) => {
      if (shared.remaining < 0) return { ...shared, isAllowed: standIn.take(bucket, limit).isAllowed };
      if (this.standIn === standIn) this.standIn = undefined;
      return shared;
    });
  }

  close(): void {
    this.buckets.close();
  }
}
