import { unescape } from 'node:querystring';
import { HystrixConfigException } from '../config-exception.js';
import { parseUrl } from '../support/url.js';

export interface Credentials {
  readonly username?: string | undefined;
  readonly password?: string | undefined;
}

/** One server, with its secrets kept apart from what may be shown. */
export interface Address {
  /** Its URL without user, password, query or last slash. */
  readonly base: string;
  readonly query: string;
  readonly authorization: string | undefined;
}

function parse(written: unknown): URL {
  const url = parseUrl(written, 'http');
  if (url !== undefined) return url;
  throw new HystrixConfigException(
    "The config server's URL must look like http://host:8888 or https://user:password@host/prefix. " +
      "Percent-encode '/', '?' and '#' in a password, and any '@' after the host.",
  );
}

/** As in Spring, the options win over the URL, and a password alone belongs to `user`. */
function authorizationFor(url: URL, given: Credentials): string | undefined {
  const username = given.username || unescape(url.username);
  const password = given.password || unescape(url.password);
  if (username === '' && password === '') return undefined;
  return `Basic ${Buffer.from(`${username || 'user'}:${password}`).toString('base64')}`;
}

/** Takes a URL, a list, or URLs with commas between them. */
export function addressesOf(urls: unknown, credentials: Credentials): Address[] {
  const all = [urls].flat().flatMap((url) => String(url).split(/,\s*(?=https?:\/\/)/i));
  return (all.length > 0 ? all : ['']).map(parse).map((url) => ({
    base: url.origin + url.pathname.replace(/\/+$/, ''),
    query: url.search,
    authorization: authorizationFor(url, credentials),
  }));
}

/** Spring cannot match a slash within a segment, so its server takes `(_)` for one. */
export function pathOf(...segments: readonly string[]): string {
  const encode = (segment: string): string =>
    encodeURIComponent(segment.replaceAll('/', '(_)')).replaceAll('%2C', ',');
  return `/${segments.filter(Boolean).map(encode).join('/')}`;
}
