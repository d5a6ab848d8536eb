import CircuitBreaker from 'opossum';
import { type Contender, FALLBACK_ANSWER, POLICY } from '../contender.js';

// Its one AbortController serves every call of a breaker, so it has no part in the signal's row.
export const contender: Contender = {
  guarded(body) {
    const breaker = new CircuitBreaker(body, {
      timeout: POLICY.timeout,
      capacity: POLICY.limit,
      rollingCountTimeout: POLICY.window,
      volumeThreshold: POLICY.volume,
      errorThresholdPercentage: POLICY.errorPercentage,
      resetTimeout: POLICY.sleep,
    });
    breaker.fallback(() => FALLBACK_ANSWER);
    return (id) => breaker.fire(id);
  },
};
