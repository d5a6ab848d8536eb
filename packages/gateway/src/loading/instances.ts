import { boolean, integer, text } from '../catalogue/kinds.js';
import { looseName } from '../catalogue/notation.js';
import { origin } from './destination.js';
import type { Findings } from './findings.js';
import type { Setting } from './setting.js';

export const INSTANCES = 'spring.cloud.discovery.client.simple.instances';

const KEYS = ['uri', 'host', 'port', 'secure', 'metadata', 'instance-id', 'service-id'];

function originOf(instance: Setting, findings: Findings): string {
  if (instance.children.length === 0) return instance.read('', origin) ?? instance.refuse("has no 'uri'.");
  findings.straysUnder(instance, KEYS);
  const uri = instance.read('uri', origin);
  if (uri !== undefined) return uri;
  const host = instance.read('host', text) ?? instance.refuse("has neither 'uri' nor 'host'.");
  const port = instance.read('port', integer(1, 65_535)) ?? '';
  const url = `${instance.read('secure', boolean) ? 'https' : 'http'}://${hostInUrl(host)}:${port}`;
  return URL.canParse(url)
    ? new URL(url).origin
    : instance.at('host')!.refuse('must be a name or an address.');
}

export function hostInUrl(host: string): string {
  return /^[^[].*:|^:/.test(host) ? `[${host}]` : host;
}

/** A service's name may hold dots, and then runs on to its list. */
function servicesUnder(parent: Setting, start: string): [name: string, instances: Setting][] {
  return parent.children.flatMap((child) => {
    const isService =
      child.isList || child.children.length === 0 || KEYS.some((key) => child.at(key)?.children.length === 0);
    return isService ? [[start + child.name, child]] : servicesUnder(child, `${start}${child.name}.`);
  });
}

/** The origins of each service, under its `looseName`: Eureka's users write `lb://USER-SERVICE`. */
export function readInstances(file: Setting, findings: Findings): Map<string, readonly string[]> {
  const all = file.at(INSTANCES);
  return new Map(
    (all === undefined ? [] : servicesUnder(all, '')).map(([name, list]) => [
      looseName(name),
      findings.attempt(() => list.items().map((instance) => originOf(instance, findings))) ?? [],
    ]),
  );
}
