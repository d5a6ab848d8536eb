import type { Socket } from 'node:net';
import { createSecureContext } from 'node:tls';
import { buildConnector, errors } from 'undici';
import { isHangUp } from './upstream-errors.js';

export interface ConnectionOptions {
  /** Milliseconds, the TLS handshake included. */
  readonly connectTimeout?: number | undefined;
  /** PEM certificates to trust in place of Node's. */
  readonly trustedCertificates?: readonly string[] | undefined;
  readonly trustsAnyCertificate?: boolean | undefined;
  /** `pool.max-idle-time`, in milliseconds. */
  readonly idleTimeout?: number | undefined;
  /** `max-header-size`: the bytes that a response's headers may have. */
  readonly maxHeaderSize?: number | undefined;
}

/** Gives the socket while it is still connecting, so that it can be given up. */
export type Connector = (target: buildConnector.Options, callback: buildConnector.Callback) => Socket;

const DEFAULT_CONNECT_TIMEOUT = 10_000;

/**
 * An upstream that refuses an upload answers and hangs up. Node would destroy the socket at the next write, with
 * that answer unread. So such a write counts as done, and it is for the reading side to find the socket's end.
 */
function readPastFailedWrites(socket: Socket): void {
  type Done = (error?: Error | null) => void;
  const { _write: write, _writev: writev } = socket;
  const forgiving =
    (done: Done): Done =>
    (error) =>
      done(error && isHangUp(error) ? null : error);
  socket._write = (chunk, encoding, done) => write.call(socket, chunk, encoding, forgiving(done));
  socket._writev = (chunks, done) => writev!.call(socket, chunks, forgiving(done));
}

export function connectorFor(options: ConnectionOptions): Connector {
  const { trustedCertificates } = options;
  const timeout = options.connectTimeout || DEFAULT_CONNECT_TIMEOUT;
  const connect = buildConnector({
    // undici's own timer is only good to about a second.
    timeout: 0,
    rejectUnauthorized: options.trustsAnyCertificate !== true,
    ...(trustedCertificates?.length && {
      secureContext: createSecureContext({ ca: [...trustedCertificates] }),
    }),
  }) as Connector;

  // undici would ask for the certificate of whichever Host a filter or a client has chosen, not the upstream's.
  return ({ servername: _fromHost, ...target }, callback) => {
    const socket = connect(target, (...outcome) => {
      clearTimeout(timer);
      callback(...outcome);
    });
    const timer = setTimeout(() => {
      const message = `no connection to ${target.host} within connect-timeout, ${timeout} ms`;
      socket.destroy(new errors.ConnectTimeoutError(message));
    }, timeout);
    readPastFailedWrites(socket);
    return socket;
  };
}
