import type { IncomingMessage } from 'node:http';
import { Audience, limitIn } from '../serving/audience.js';
import type { StreamResponse } from '../serving/connection.js';
import { refuseAsFull, screen } from '../serving/refusals.js';
import { addListener, INTERVAL } from './broadcast.js';

type StreamRequest = Pick<IncomingMessage, 'method' | 'url'>;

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

/** Netflix's dashboard and Turbine may ask for a `delay` between rounds. One that is no number is ignored, as in Hystrix. */
function periodOf(url: string): number {
  const delay = Number(/[?&]delay=(\d{1,9})(?:&|$)/.exec(url)?.[1] ?? INTERVAL);
  return Math.max(Math.round(delay / INTERVAL), 1);
}

/** A `(request, response)` handler that serves Hystrix's metrics stream. */
export function hystrixStream(options?: StreamOptions): HystrixStream {
  const limit = limitIn(options, 'hystrixStream') ?? MOST_CONNECTIONS;
  const audience = new Audience(limit);

  function serve({ method = 'GET', url = '' }: StreamRequest, response: StreamResponse): void {
    if (!screen(method, response, 'The metrics stream')) return;
    if (audience.isFull) {
      const reason = `MaxConcurrentConnections reached: ${limit}. Close one, or raise maxConcurrentConnections.`;
      return refuseAsFull(response, reason);
    }
    response.writeHead(200, STREAM_HEADERS);
    if (method === 'HEAD') response.end('');
    else audience.admit(response, (listener) => addListener(listener, periodOf(url)));
  }

  return Object.assign(serve, { close: () => audience.close() });
}
