export interface Limit {
  /** Tokens a second. */
  readonly replenishRate: number;
  readonly burstCapacity: number;
  /** What one request costs. */
  readonly requestedTokens: number;
}

export interface Verdict {
  readonly isAllowed: boolean;
  /** Whole tokens, or -1 if nobody knows. */
  readonly remaining: number;
}

/** Where a gateway keeps its rate limits' buckets. They outlast a reload of the routes. */
export interface TokenBuckets {
  /** A bucket is full at first. It never rejects. */
  take(bucket: string, limit: Limit): Verdict | Promise<Verdict>;
  close(): void;
}

interface Bucket {
  tokens: number;
  countedAt: number;
}

/** A bucket is forgotten no sooner than when this many others have been used since. Twice as many are held. */
const GENERATION = 100_000;

export class MemoryBuckets implements TokenBuckets {
  private recent = new Map<string, Bucket>();
  private older = new Map<string, Bucket>();

  take(name: string, { replenishRate, burstCapacity, requestedTokens }: Limit): Verdict {
    const now = performance.now();
    const bucket = this.recent.get(name) ?? this.admit(name, { tokens: burstCapacity, countedAt: now });
    const tokens = Math.min(burstCapacity, bucket.tokens + ((now - bucket.countedAt) / 1000) * replenishRate);
    const isAllowed = tokens >= requestedTokens;
    bucket.tokens = isAllowed ? tokens - requestedTokens : tokens;
    bucket.countedAt = now;
    return { isAllowed, remaining: Math.floor(bucket.tokens) };
  }

  close(): void {
    this.recent.clear();
    this.older.clear();
  }

  private admit(name: string, full: Bucket): Bucket {
    const bucket = this.older.get(name) ?? full;
    if (this.recent.size >= GENERATION) [this.older, this.recent] = [this.recent, new Map()];
    this.recent.set(name, bucket);
    return bucket;
  }
}
