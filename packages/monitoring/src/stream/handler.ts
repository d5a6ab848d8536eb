import { type Check, checkOptions, refuseOption } from '@hystrix-ts/core';
import { addListener, INTERVAL, removeListener } from './broadcast.js';
import { Connection, type StreamRequest, type StreamResponse } from './connection.js';

export interface StreamOptions {
  /** Further clients get a 503. The default is 5, as in Hystrix. */
  readonly maxConcurrentConnections?: number;
}

export interface HystrixStream {
  (request: StreamRequest, response: StreamResponse): void;
  /** Ends the connections that are open, for which `server.close()` would wait for ever. */
  close(): void;
}

const MOST_CONNECTIONS = 5;

const STREAM_HEADERS = {
  'Content-Type': 'text/event-stream;charset=UTF-8',
  // `no-transform` keeps compression from holding frames back, and `X-Accel-Buffering` does so for nginx.
  'Cache-Control': 'no-cache, no-store, max-age=0, must-revalidate, no-transform',
  Pragma: 'no-cache',
  'X-Accel-Buffering': 'no',
};

const aCount: Check<number> = (written, option, owner) =>
  Number.isInteger(written) && (written as number) > 0
    ? (written as number)
    : refuseOption(written, option, owner, 'a whole number above 0');

/** Netflix's dashboard and Turbine may ask for a `delay` between rounds. One that is no number is ignored, as in Hystrix. */
function periodOf(url: string): number {
  const delay = Number(/[?&]delay=(\d{1,9})(?:&|$)/.exec(url)?.[1] ?? INTERVAL);
  return Math.max(Math.round(delay / INTERVAL), 1);
}

function refuse(response: StreamResponse, status: number, headers: object, reason: string): void {
  response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8', ...headers });
  response.end(`${reason}\n`);
}

/** A `(request, response)` handler that serves Hystrix's metrics stream. */
export function hystrixStream(options?: StreamOptions): HystrixStream {
  const { maxConcurrentConnections: limit = MOST_CONNECTIONS } = checkOptions(
    options,
    { maxConcurrentConnections: aCount },
    'hystrixStream',
  );
  const open = new Set<Connection>();

  function forget(connection: Connection): void {
    removeListener(connection);
    open.delete(connection);
  }

  function serve({ method = 'GET', url = '' }: StreamRequest, response: StreamResponse): void {
    // The client may have left while middleware was at work, and no `close` would follow.
    if (response.destroyed || response.stream?.destroyed) return;
    if (method !== 'GET' && method !== 'HEAD')
      return refuse(response, 405, { Allow: 'GET, HEAD' }, 'The metrics stream answers GET and HEAD.');
    if (open.size >= limit) {
      const reason = `MaxConcurrentConnections reached: ${limit}. Close one, or raise maxConcurrentConnections.`;
      return refuse(response, 503, { 'Retry-After': '5' }, reason);
    }
    response.writeHead(200, STREAM_HEADERS);
    if (method === 'HEAD') return void response.end('');

    const connection = new Connection(response, periodOf(url));
    response.on('close', () => forget(connection));
    response.on('error', () => forget(connection));
    open.add(connection);
    addListener(connection);
  }

  function close(): void {
    for (const connection of [...open]) {
      forget(connection);
      connection.end();
    }
  }

  return Object.assign(serve, { close });
}
