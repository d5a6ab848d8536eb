import type { Exchange, Forwarder, GatewayExchange } from '../exchange/exchange.js';
import { GatewayError } from '../exchange/gateway-error.js';
import type { GatewayResponse } from '../exchange/messages.js';
import type { Handler, Route } from './route.js';
import { Router } from './router.js';

/** Answers a `forward:` inside the gateway. Clients cannot reach it otherwise. */
export type LocalHandler = (exchange: GatewayExchange) => GatewayResponse | Promise<GatewayResponse>;

export const MOST_FORWARDS = 10;

/** Gives each request to the first of `routes` that matches it. */
export function dispatcherOf(
  routes: readonly Route[],
  localHandlers: ReadonlyMap<string, LocalHandler>,
): Handler {
  const router = new Router(routes);

  function dispatch(exchange: Exchange): Promise<GatewayResponse> {
    try {
      const route = router.match(exchange);
      if (route === undefined) throw new GatewayError(404, 'No route matches the request.');
      exchange.routeId = route.id;
      exchange.forwarder = forward;
      return route.handle(exchange);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  const forward: Forwarder = async (from, path) => {
    const exchange = from.fork();
    if (++exchange.forwards > MOST_FORWARDS) {
      throw new GatewayError(
        500,
        `The request was forwarded over ${MOST_FORWARDS} times. A fallback probably leads back to its own route.`,
      );
    }
    exchange.request.path = path;
    return (localHandlers.get(path) ?? dispatch)(exchange);
  };

  return dispatch;
}
