import { requirePeer } from '@hystrix-ts/core';
import { boolean, integer, text } from '../catalogue/kinds.js';
import type { Findings } from './findings.js';
import { hostInUrl } from './instances.js';
import type { Setting } from './setting.js';

/** Spring Boot 3's, then the older one. */
export const REDIS_PREFIXES = ['spring.data.redis', 'spring.redis'];
export const REDIS_KEYS = ['url', 'host', 'port', 'username', 'password', 'database', 'ssl', 'ssl.enabled'];

export function isRedisUrl(url: string): boolean {
  return /^rediss?:\/\/[^/?#]+(\/\d*)?(\?[^@]*)?$/i.test(url) && URL.canParse(url);
}

export const REDIS_URL_SHAPE =
  "must look like redis://host:6379 or rediss://user:password@host/0. Percent-encode '/', '?' and '#' in a password.";

/** No message quotes it, since it may hold a password. */
function urlIn(file: Setting, findings: Findings): string | undefined {
  const at = (key: string): Setting | undefined =>
    REDIS_PREFIXES.map((prefix) => file.at(`${prefix}.${key}`)).find(
      (setting) => setting?.isEmpty() === false,
    );

  const several = at('cluster') ?? at('sentinel');
  if (several !== undefined)
    findings.unsupported(several, 'Name one Redis with host and port, or with --redis.');

  const url = at('url')?.read('', text)?.trim();
  if (url !== undefined) return isRedisUrl(url) ? url : at('url')!.refuse(REDIS_URL_SHAPE);
  const host = at('host')?.read('', text)?.trim();
  const port = at('port')?.read('', integer(1, 65_535));
  if (host === undefined && (port === undefined || several !== undefined)) return undefined;

  const ssl = at('ssl.enabled') ?? (at('ssl')?.children.length === 0 ? at('ssl') : undefined);
  const [user, password] = ['username', 'password'].map((key) =>
    encodeURIComponent(at(key)?.read('', text) ?? ''),
  );
  const built =
    `${ssl?.read('', boolean) ? 'rediss' : 'redis'}://${password === '' ? '' : `${user}:${password}@`}` +
    `${hostInUrl(host ?? 'localhost')}:${port ?? 6379}/${at('database')?.read('', integer()) ?? ''}`;
  return isRedisUrl(built)
    ? built
    : at('host')!.refuse("must be a name or an address, with the port under 'port'.");
}

/** The URL of the Redis that the file names, if it names one and the client is installed. */
export function readRedisUrl(file: Setting, findings: Findings): string | undefined {
  const url = urlIn(file, findings);
  if (url === undefined) return undefined;
  try {
    requirePeer('redis', 'Sharing them through Redis');
    return url;
  } catch (error) {
    const [section] = REDIS_PREFIXES.flatMap((prefix) => file.at(prefix) ?? []);
    findings.warn(section!, `Rate limits are kept in memory. ${(error as Error).message}`);
    return undefined;
  }
}
