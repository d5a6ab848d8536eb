import { HystrixConfigException } from '../config-exception.js';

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

/** No message quotes the URL: one that does not parse cannot be told from its password. */
function parse(written: unknown): URL {
  const url = URL.canParse(String(written)) ? new URL(String(written)) : undefined;
  // An unescaped slash in a password can leave a valid URL, whose path holds the rest of that password.
  const isWhole = url !== undefined && !(url.pathname + url.search + url.hash).includes('@');
  if (isWhole && /^https?:$/.test(url.protocol)) return url;
  throw new HystrixConfigException(
    "The config server's URL must look like http://host:8888 or https://user:password@host/prefix. " +
      "Percent-encode '/', '?' and '#' in a password, and any '@' after the host.",
  );
}

/** A `%` that begins no escape stands for itself. */
function unescape(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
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
