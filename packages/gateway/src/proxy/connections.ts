import { isIP } from 'node:net';
import { checkServerIdentity } from 'node:tls';
import { Agent, type Dispatcher, Pool } from 'undici';

export interface ConnectionOptions {
  /** Milliseconds. */
  readonly connectTimeout?: number | undefined;
  /** PEM certificates to trust in place of Node's. */
  readonly trustedCertificates?: readonly string[] | undefined;
  readonly trustsAnyCertificate?: boolean | undefined;
  /** `pool.max-idle-time`, in milliseconds. */
  readonly idleTimeout?: number | undefined;
  /** `max-header-size`: the bytes that a response's headers may have. */
  readonly maxHeaderSize?: number | undefined;
}

const DEFAULT_CONNECT_TIMEOUT = 10_000;
/** The longest wait for a response's head when no `response-timeout` and no circuit is shorter. */
const LONGEST_WAIT = 300_000;

function poolFor(origin: string | URL, options: ConnectionOptions): Pool {
  const host = new URL(origin).hostname.replace(/^\[|\]$/g, '');
  return new Pool(origin, {
    headersTimeout: LONGEST_WAIT,
    // A stream of events may rightly be silent for hours.
    bodyTimeout: 0,
    connect: {
      timeout: options.connectTimeout ?? DEFAULT_CONNECT_TIMEOUT,
      ca: options.trustedCertificates && [...options.trustedCertificates],
      rejectUnauthorized: options.trustsAnyCertificate !== true,
      // The certificate must be the upstream's, whichever Host a filter or a client has chosen.
      checkServerIdentity: (_name, certificate) => checkServerIdentity(host, certificate),
      ...(isIP(host) === 0 && { servername: host }),
    },
  });
}

/** The gateway's connections to its upstreams. They outlast a reload of the routes. */
export class Connections {
  private readonly agents = new Map<string, Agent>();

  dispatcherFor(options: ConnectionOptions): Dispatcher {
    const key = JSON.stringify([
      options.connectTimeout,
      options.trustedCertificates,
      options.trustsAnyCertificate,
    ]);
    if (!this.agents.has(key))
      this.agents.set(key, new Agent({ factory: (origin) => poolFor(origin, options) }));
    return this.agents.get(key)!;
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.agents.values(), (agent) => agent.destroy()));
  }
}
