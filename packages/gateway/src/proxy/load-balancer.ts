import type { Exchange } from '../exchange/exchange.js';
import { GatewayError } from '../exchange/gateway-error.js';
import type { Handler } from '../routing/route.js';
import { proxy, type ProxySettings } from './proxy.js';

/** Knows where the service behind `lb://name` runs. */
export interface Discovery {
  /** The instances' origins, such as `http://10.0.0.7:8080`. It is asked for each request, so keep a list at hand. */
  instances(service: string): readonly string[] | Promise<readonly string[]>;
}

/** Rotates over a service's instances. */
export function loadBalancer(service: string, discovery: Discovery, settings: ProxySettings): Handler {
  let turn = 0;

  function choose(instances: readonly string[], { root }: Exchange): string {
    if (instances.length === 0) throw new GatewayError(503, `The service '${service}' has no instance.`);
    // Other requests move the rotation on, so a retry counts from the instance that failed it.
    const failed = root.lastInstance === undefined ? -1 : instances.indexOf(root.lastInstance);
    return (root.lastInstance = instances[(failed < 0 ? turn++ : failed + 1) % instances.length]!);
  }

  return async (exchange) => proxy(exchange, choose(await discovery.instances(service), exchange), settings);
}
