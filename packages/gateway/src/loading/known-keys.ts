import { relaxed } from '@hystrix-ts/config';
import { didYouMean, didYouMeanIfClose } from '@hystrix-ts/core';
import { X_FORWARDED_PARTS } from '../proxy/forwarded.js';
import type { Findings } from './findings.js';
import { PREFIX, type Sections } from './sections.js';
import type { Setting } from './setting.js';

const under = (start: string, names: string): string[] => names.split(' ').map((name) => `${start}.${name}`);

/** Under the gateway's prefix. Whatever stands below one of these is its reader's concern. */
const KNOWN = [
  'routes',
  'default-filters',
  'fail-on-route-definition-error',
  'trusted-proxies',
  'forwarded.enabled',
  'x-forwarded.enabled',
  ...X_FORWARDED_PARTS.flatMap((part) => under('x-forwarded', `${part}-enabled ${part}-append`)),
  ...under('globalcors', 'cors-configurations add-to-simple-url-handler-mapping'),
  ...under('httpclient', 'connect-timeout response-timeout max-header-size pool.max-idle-time'),
  ...under('httpclient.ssl', 'trusted-x509-certificates use-insecure-trust-manager'),
  'loadbalancer.use404',
  'predicate.host.include-port',
  'set-status.original-status-header-name',
  'filter.remove-hop-by-hop.headers',
  'filter.remove-non-proxy-headers.headers',
  ...under('filter.request-rate-limiter', 'deny-empty-key empty-key-status-code'),
  ...under(
    'redis-rate-limiter',
    'include-headers remaining-header replenish-rate-header burst-capacity-header requested-tokens-header',
  ),
  ...under(
    'filter.secure-headers',
    'enable disable xss-protection-header strict-transport-security frame-options content-type-options ' +
      'referrer-policy content-security-policy download-options permitted-cross-domain-policies permissions-policy',
  ),
];

/** Spring's, with no counterpart here. */
const LACKING = [
  ...'discovery.locator.enabled discovery.locator metrics observability actuator version'.split(' '),
  ...'streaming-media-types handler-mapping httpserver global-filter mvc server.webmvc'.split(' '),
  ...'route-filter-cache-enabled route-refresh-listener restrictive-property-accessor'.split(' '),
  ...'redis-route-definition-repository redis-rate-limiter.config forwarded.by x-forwarded.order'.split(' '),
  ...under('filter', 'local-response-cache remove-hop-by-hop.order'),
  ...under('filter.request-rate-limiter', 'default-key-resolver default-rate-limiter'),
  ...under('httpclient', 'compression max-initial-line-length proxy websocket wiretap'),
  ...under(
    'httpclient.pool',
    'acquire-timeout eviction-interval leasing-strategy max-connections max-life-time metrics name type',
  ),
  ...under(
    'httpclient.ssl',
    'close-notify-flush-timeout close-notify-read-timeout handshake-timeout ssl-bundle key-password ' +
      'key-store key-store-password key-store-provider key-store-type',
  ),
];

/** Spring can switch off the gateway, or one of its parts. */
const SWITCH = /^((filter|predicate)\.[^.]+\.)?enabled$/;

const ADVICE: Readonly<Record<string, string>> = {
  'discovery.locator': 'Write a route for each service.',
  mvc: `Move its routes to '${PREFIX}'.`,
  'server.webmvc': `Move its routes to '${PREFIX}'.`,
};

/** Keys beside the gateway's own that change what Spring's gateway does. */
const LACKING_ELSEWHERE: Readonly<Record<string, string>> = {
  'server.ssl': 'The gateway speaks plain HTTP. End TLS in front of it.',
  'spring.webflux.base-path': "Put it in each route's Path.",
  'spring.config.import': 'Name each file on the command line.',
  'spring.security': 'The gateway authenticates nobody, unless a filter of yours does.',
};

const known = new Set(KNOWN.map(relaxed));
const lacking = new Map(LACKING.map((key) => [relaxed(key), key]));
const headings = new Set(
  [...known, ...lacking.keys()].flatMap((key) =>
    key.split('.').map((_, end, all) => all.slice(0, end).join('.')),
  ),
);

function cureFor(path: string): string {
  const misplaced = [...KNOWN, ...LACKING].find((key) => relaxed(key).endsWith(`.${relaxed(path)}`));
  const heading = path.replace(/\.?\[.*/s, '');
  return misplaced === undefined ? didYouMeanIfClose(heading, KNOWN) : didYouMean(heading, [misplaced]);
}

function inspect(setting: Setting, section: Setting, findings: Findings): void {
  const path = setting.key.slice(section.key.length + 1);
  const key = relaxed(path);
  if (known.has(key) || (section.key === PREFIX && key === 'server.webflux')) return;
  if (lacking.has(key)) return findings.unsupported(setting, ADVICE[lacking.get(key)!]);
  if (SWITCH.test(key)) return setting.written === 'true' ? undefined : findings.unsupported(setting);
  if (setting.children.length > 0 && !setting.isList)
    return setting.children.forEach((child) => inspect(child, section, findings));
  if (!headings.has(key) || !setting.isEmpty()) findings.stray(setting, () => cureFor(path));
}

/** Tells of each key under the gateway's prefixes that nothing reads. */
export function findStrayKeys(sections: Sections, file: Setting, findings: Findings): void {
  for (const section of sections.all) section.children.forEach((child) => inspect(child, section, findings));
  for (const [key, advice] of Object.entries(LACKING_ELSEWHERE)) {
    const setting = file.at(key);
    if (setting !== undefined && setting.at('enabled')?.written !== 'false')
      findings.unsupported(setting, advice);
  }
}
