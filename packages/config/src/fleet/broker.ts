import { isIP } from 'node:net';
import { unescape } from 'node:querystring';
import { HystrixConfigException } from '../config-exception.js';
import { parseUrl } from '../support/url.js';

const SCHEMES = { Redis: 'redis', RabbitMQ: 'amqp' } as const;

type BrokerName = keyof typeof SCHEMES;

function parse(name: BrokerName, written: unknown): URL {
  const scheme = SCHEMES[name];
  const url = parseUrl(written, scheme);
  if (url !== undefined && (name !== 'Redis' || /^\/?\d*$/.test(url.pathname))) return url;
  throw new HystrixConfigException(
    `${name}'s URL must look like ${scheme}://host:port or ${scheme}s://user:password@host/` +
      `${name === 'Redis' ? '0' : 'vhost'}. Percent-encode '/', '?' and '#' in a password.`,
  );
}

/** Node gives a refused connection no message when the host has several addresses. */
function reasonOf(cause: unknown): string {
  const { message, code } = (cause ?? {}) as Partial<NodeJS.ErrnoException>;
  return message || code || 'the connection was closed';
}

/** Where a broker is. Only `url` holds its secrets, and only its client may see that. */
export class Broker {
  /** Its name, and its URL without user, password or query. */
  readonly label: string;
  readonly #url: URL;

  constructor(name: BrokerName, url: unknown) {
    this.#url = parse(name, url);
    const { protocol, host, pathname } = this.#url;
    this.label = `${name} at ${protocol}//${host}${pathname.replace(/^\/$/, '')}`;
  }

  get url(): string {
    // A `%` that begins no escape stands for itself.
    return this.#url.href.replace(/%(?![\da-f]{2})/gi, '%25');
  }

  /** Redis's database, by its number. */
  get database(): number {
    return Number(this.#url.pathname.slice(1));
  }

  /** What a TLS client announces, so that a shared host picks the right certificate. */
  get servername(): string | undefined {
    const host = this.#url.hostname;
    return host.startsWith('[') || isIP(host) ? undefined : host;
  }

  /** The client's own error is not kept as a cause, since it may quote the password. */
  failure(cause: unknown): HystrixConfigException {
    if (cause instanceof HystrixConfigException) return cause;
    const { password } = this.#url;
    const secrets = password === '' ? [] : [password, unescape(password)];
    const reason = secrets.reduce((text, secret) => text.replaceAll(secret, '***'), reasonOf(cause));
    return new HystrixConfigException(`${this.label} failed: ${reason.replace(/\.?\s*$/, '.')}`);
  }
}
