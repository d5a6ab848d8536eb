import { setTimeout as sleep } from 'node:timers/promises';
import { GatewayError } from '../exchange/gateway-error.js';
import { canBeResent, keepForResending } from '../exchange/request-body.js';
import type { Filter } from '../routing/route.js';

export interface RetryRules {
  /** After the first attempt. */
  readonly retries: number;
  readonly methods: ReadonlySet<string>;
  readonly retriesStatus: (status: number) => boolean;
  readonly retriesError: (error: unknown) => boolean;
  /** Milliseconds before retry number `retry`, counted from 1. */
  readonly backoff: (retry: number) => number;
  /** A request whose body has outgrown this many bytes is not sent again. */
  readonly mostBuffered: number;
}

const SUPERSEDED = new GatewayError(502, 'A retry took the place of this attempt.');

/** Runs the rest of the route again, each time on the request as it was here. */
export function retryFilter({
  retries,
  methods,
  retriesStatus,
  retriesError,
  backoff,
  mostBuffered,
}: RetryRules): Filter {
  return async (exchange, next) => {
    const { method, body } = exchange.request;
    if (!methods.has(method)) return next(exchange);
    keepForResending(body, mostBuffered);
    for (let retry = 1; ; retry++) {
      const attempt = exchange.fork();
      const mayRetry = (): boolean =>
        retry <= retries && exchange.abortReason === undefined && canBeResent(body);
      try {
        const response = await next(attempt);
        if (!retriesStatus(response.status) || !mayRetry()) return response;
      } catch (error) {
        if (!retriesError(error) || !mayRetry()) throw error;
      }
      attempt.abort(SUPERSEDED);
      const delay = backoff(retry);
      if (delay > 0) await sleep(delay, undefined, { signal: exchange.signal });
    }
  };
}
