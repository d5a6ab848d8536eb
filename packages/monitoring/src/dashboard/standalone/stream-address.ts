export interface StreamAddress {
  /** What the page and the log call it. It has no credentials, and of the query only Turbine's cluster. */
  readonly name: string;
  readonly url: URL;
}

function parse(written: string, position: number): URL {
  // The text is never quoted, since it may hold a password.
  const subject = `Stream URL ${position}`;
  const url = URL.canParse(written) ? new URL(written) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new RangeError(
      `${subject} is not an http or https URL, such as http://localhost:8080/hystrix.stream.`,
    );
  }
  // With a bare / ? or # in a password, the user name can pass for the host.
  if (
    `${url.pathname}${url.search}${url.hash}`.includes('@') ||
    !canDecode(`${url.username}:${url.password}`)
  ) {
    throw new RangeError(
      `${subject} has a stray @ or %. Percent-encode the password, and any @ after the host.`,
    );
  }
  url.hash = '';
  return url;
}

function canDecode(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

function longName({ host, pathname, searchParams }: URL): string {
  const cluster = searchParams.get('cluster');
  return `${host}${pathname}${cluster ? `?cluster=${encodeURIComponent(cluster)}` : ''}`;
}

/** Gives each stream the shortest name that tells it from the others. One given twice would count twice, so it is kept once. */
export function streamAddresses(written: readonly string[]): StreamAddress[] {
  const parsed = written.map((text, at) => parse(text, at + 1));
  const urls = [...new Map(parsed.map((url) => [url.href, url])).values()];
  return urls.map((url, at) => {
    const namers = [(each: URL): string => each.host, longName];
    const unique = namers.find((name) => urls.every((other) => other === url || name(other) !== name(url)));
    return { name: unique?.(url) ?? `${longName(url)} (${at + 1})`, url };
  });
}
