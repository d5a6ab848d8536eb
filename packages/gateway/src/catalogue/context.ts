import type { TokenBuckets } from '../resilience/token-buckets.js';
import type { Supplied } from './supplied.js';

/** What a factory may know beyond its arguments. */
export interface BuildContext {
  readonly routeId: string;
  readonly supplied: Supplied;
  /** One map for all the routes that are built together, and a new one at each reload. */
  readonly shared: Map<unknown, unknown>;
  /** A setting under the gateway's prefix, such as `filter.secure-headers.disable`. A list is joined by commas. */
  setting(key: string): string | undefined;
  /** The gateway's `MemoryBuckets` or `RedisBuckets`, made when first asked for and kept through reloads. */
  tokenBuckets(): TokenBuckets;
  warn(message: string, argument?: string): void;
}
