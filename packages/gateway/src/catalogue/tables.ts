import { StripPrefix } from '../filters/path.js';
import { Method } from '../predicates/request.js';
import { CircuitBreaker, Hystrix } from '../resilience/circuit-filters.js';
import { FallbackHeaders } from '../resilience/fallback-headers.js';
import { RequestRateLimiter } from '../resilience/rate-limiter.js';
import { Retry } from '../resilience/retry-filter.js';

export const PREDICATES = {
  Method,
};

export const FILTERS = {
  Hystrix,
  CircuitBreaker,
  FallbackHeaders,
  Retry,
  RequestRateLimiter,
  StripPrefix,
};

/** Other spellings that tutorials use. */
export const FILTER_ALIASES: Readonly<Record<string, keyof typeof FILTERS>> = {};
