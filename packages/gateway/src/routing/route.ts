import type { Exchange } from '../exchange/exchange.js';
import type { GatewayResponse } from '../exchange/messages.js';

/** Never throws; it rejects. */
export type Handler = (exchange: Exchange) => Promise<GatewayResponse>;

/** Acts before `next`, after it, or in its place. */
export type Filter = (exchange: Exchange, next: Handler) => GatewayResponse | Promise<GatewayResponse>;

export interface Predicate {
  test(exchange: Exchange): boolean;
  /** A matching path begins with one of these lists of decoded segments. It lets the router skip the route. */
  readonly pathPrefixes?: readonly (readonly string[])[];
  /** A matching `Host` is one of these, in lower case. It lets the router skip the route. */
  readonly hosts?: readonly string[];
}

export interface Route {
  readonly id: string;
  readonly predicates: readonly Predicate[];
  readonly handle: Handler;
}

/** The first filter is the outermost. */
export function chain(filters: readonly Filter[], last: Handler): Handler {
  return filters.reduceRight<Handler>(
    (next, filter) => (exchange) => {
      try {
        return Promise.resolve(filter(exchange, next));
      } catch (error) {
        return Promise.reject(error);
      }
    },
    last,
  );
}

export function onRequest(change: (exchange: Exchange) => void): Filter {
  return (exchange, next) => {
    change(exchange);
    return next(exchange);
  };
}

export function onResponse(change: (response: GatewayResponse, exchange: Exchange) => void): Filter {
  return (exchange, next) =>
    next(exchange).then((response) => {
      change(response, exchange);
      return response;
    });
}
