/**
 * `undefined` unless the URL has a host and this scheme, with or without TLS. No message may quote such a one,
 * since it cannot be told from its password.
 */
export function parseUrl(written: unknown, scheme: string): URL | undefined {
  if (!URL.canParse(String(written))) return undefined;
  const url = new URL(String(written));
  // An unescaped slash in a password can leave a valid URL, whose path holds the rest of that password.
  const isWhole = url.hostname !== '' && !(url.pathname + url.search + url.hash).includes('@');
  return isWhole && [`${scheme}:`, `${scheme}s:`].includes(url.protocol) ? url : undefined;
}
