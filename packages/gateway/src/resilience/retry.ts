import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayError } from '../exchange/gateway-error.js';
import { keepForResending, takeBack } from '../exchange/request-body.js';
import type { Filter } from '../routing/route.js';

export interface RetryRules {
  /** After the first attempt. */
  readonly retries: number;
  readonly methods: readonly string[];
  readonly retriesStatus: (status: number) => boolean;
  readonly retriesError: (error: unknown) => boolean;
  /** Milliseconds before retry number `retry`, counted from 1. */
  readonly backoff: (retry: number) => number;
  /** Milliseconds from the first attempt, after which no other begins. */
  readonly timeout: number;
  /** A request whose body has outgrown this many bytes is not sent again. */
  readonly mostBuffered: number;
}

const SUPERSEDED = new GatewayError(502, 'A retry took the place of this attempt.');

/** Runs the rest of the route again, each time on the request as it was here. */
export function retryFilter(rules: RetryRules): Filter {
  return async (exchange, next) => {
    const { method, body } = exchange.request;
    if (!rules.methods.includes(method)) return next(exchange);
    keepForResending(body, rules.mostBuffered);
    const deadline = performance.now() + rules.timeout;
    for (let retry = 1; retry <= rules.retries; retry++) {
      const attempt = exchange.fork();
      const delay = rules.backoff(retry);
      const mayRetry = (): boolean =>
        exchange.abortReason === undefined && performance.now() + delay <= deadline && takeBack(body);
      try {
        const response = await next(attempt);
        if (!rules.retriesStatus(response.status) || !mayRetry()) return response;
      } catch (error) {
        if (!rules.retriesError(error) || !mayRetry()) throw error;
      }
      attempt.abort(SUPERSEDED);
      if (delay > 0) await sleep(delay, undefined, { signal: exchange.signal });
    }
    return next(exchange.fork());
  };
}
