export type Lookup = (id: number) => Promise<number>;
export type SignalledLookup = (id: number, signal: AbortSignal) => Promise<number>;
export type BatchLookup = (ids: readonly number[]) => Promise<number[]>;

/** Runs `work` as one request, with a lookup whose cache and batches are that request's. */
export type InRequest = <Result>(work: (lookup: Lookup) => Promise<Result>) => Promise<Result>;

/** The defaults of hystrix-ts, which every peer is given too. */
export const POLICY = {
  timeout: 1000,
  limit: 1000,
  window: 10_000,
  volume: 20,
  errorPercentage: 50,
  sleep: 5000,
} as const;

export const FALLBACK_ANSWER = -1;

/** What a library can do, set up as its docs advise. */
export interface Contender {
  /** With a timeout, a circuit breaker, a limit and a fallback. */
  guarded?(body: Lookup): Lookup;
  /** The same, and the body gets a signal of its own call. */
  signalled?(body: SignalledLookup): Promise<Lookup>;
  cached?(body: Lookup): InRequest;
  batched?(body: BatchLookup): InRequest;
  /** One loader for the whole process, without a cache. */
  batchedGlobally?(body: BatchLookup): Lookup;
}
