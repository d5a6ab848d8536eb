export { createGateway } from '../assembly/gateway.js';
export type {
  Gateway,
  GatewayExtensions,
  GatewayOptions,
  GatewayRoute,
  RouteSummary,
} from '../assembly/options.js';
export type { BodyRewriter, FilterFunction, KeyResolver, PredicateFunction } from '../catalogue/supplied.js';
export type { RouteFilter, RoutePredicate } from '../catalogue/written.js';
export type { GatewayExchange } from '../exchange/exchange.js';
export { GatewayError } from '../exchange/gateway-error.js';
export { type GatewayRequest, type GatewayResponse, respond } from '../exchange/messages.js';
export type { Discovery } from '../proxy/load-balancer.js';
export type { LocalHandler } from '../routing/dispatcher.js';
