import { looseName } from '../catalogue/notation.js';
import { GatewayError } from '../exchange/gateway-error.js';
import { respond } from '../exchange/messages.js';
import type { GatewayDefinition } from '../loading/definition.js';
import type { Destination } from '../loading/destination.js';
import { type Discovery, loadBalancer } from '../proxy/load-balancer.js';
import { proxy, type ProxySettings } from '../proxy/proxy.js';
import type { Handler } from '../routing/route.js';

/** The supplied discovery, and then the file's list. */
export function discoveryOf(
  { instances, proxying }: GatewayDefinition,
  supplied: Discovery | undefined,
): Discovery {
  function orListed(found: readonly string[] | undefined, service: string): readonly string[] {
    const all = found?.length ? found : (instances.get(looseName(service)) ?? []);
    if (all.length === 0 && proxying.answers404WithoutInstance)
      throw new GatewayError(404, `The service '${service}' has no instance.`);
    return all;
  }
  return {
    instances: (service) =>
      supplied === undefined
        ? orListed(undefined, service)
        : Promise.resolve(supplied.instances(service)).then((found) => orListed(found, service)),
  };
}

/** `lb:wss://name` asks for TLS whatever the instances say. */
function withScheme(discovery: Discovery, scheme: string | undefined): Discovery {
  if (scheme !== 'https') return discovery;
  return {
    instances: async (service) =>
      (await discovery.instances(service)).map((each) => each.replace(/^http:/, 'https:')),
  };
}

/** What takes a request once the route's filters have. */
export function lastHandler(
  destination: Destination,
  settings: ProxySettings,
  discovery: Discovery,
): Handler {
  switch (destination.kind) {
    case 'origin':
      return (exchange) => proxy(exchange, destination.origin, settings);
    case 'service':
      return loadBalancer(destination.service, withScheme(discovery, destination.scheme), settings);
    case 'forward':
      return (exchange) => exchange.forwarder(exchange, exchange.request.path);
    case 'nowhere':
      return async () => respond(200);
  }
}
