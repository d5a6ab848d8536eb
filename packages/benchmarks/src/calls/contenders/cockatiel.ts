import {
  bulkhead,
  circuitBreaker,
  fallback,
  handleAll,
  type IDefaultPolicyContext,
  SamplingBreaker,
  timeout,
  TimeoutStrategy,
  wrap,
} from 'cockatiel';
import { type Contender, FALLBACK_ANSWER, POLICY } from '../contender.js';

interface Policy {
  execute(body: (context: IDefaultPolicyContext) => Promise<number>): Promise<number>;
}

function newPolicy(): Policy {
  const breaker = new SamplingBreaker({
    threshold: POLICY.errorPercentage / 100,
    duration: POLICY.window,
    minimumRps: POLICY.volume / (POLICY.window / 1000),
  });
  return wrap(
    fallback(handleAll, FALLBACK_ANSWER),
    circuitBreaker(handleAll, { halfOpenAfter: POLICY.sleep, breaker }),
    bulkhead(POLICY.limit),
    // By default it also aborts the signal of a call that succeeded, which is slower and which we do not do.
    timeout(POLICY.timeout, { strategy: TimeoutStrategy.Aggressive, abortOnReturn: false }),
  );
}

export const contender: Contender = {
  guarded(body) {
    const policy = newPolicy();
    return (id) => policy.execute(() => body(id));
  },
  async signalled(body) {
    const policy = newPolicy();
    return (id) => policy.execute(({ signal }) => body(id, signal));
  },
};
