import { RedisBuckets } from '../resilience/redis-buckets.js';
import { type Limit, MemoryBuckets, type TokenBuckets, type Verdict } from '../resilience/token-buckets.js';

/** The rate limits' buckets, wherever the settings in force keep them. */
export class BucketStore implements TokenBuckets {
  private buckets: TokenBuckets = new MemoryBuckets();
  private url: string | undefined = undefined;

  constructor(private readonly onError: (failure: Error) => void) {}

  /** Moves to a Redis or, with no URL, to memory. If it throws, nothing has changed. */
  use(url: string | undefined): void {
    if (url === this.url) return;
    const next = url === undefined ? new MemoryBuckets() : new RedisBuckets(url, this.onError);
    this.buckets.close();
    [this.buckets, this.url] = [next, url];
  }

  take(bucket: string, limit: Limit): Verdict | Promise<Verdict> {
    return this.buckets.take(bucket, limit);
  }

  close(): void {
    this.buckets.close();
  }
}
