import type { Readable } from 'node:stream';
import { refuseClimbing } from '../exchange/climbing.js';
import type { Exchange } from '../exchange/exchange.js';
import { type GatewayResponse, isWhole } from '../exchange/messages.js';
import type { Upstreams } from './connections.js';
import type { ForwardedMarker } from './forwarded.js';
import type { HopByHop } from './hop-by-hop.js';
import { UpstreamCall, type UpstreamRequest } from './upstream-call.js';

export interface ProxySettings {
  readonly dispatcher: Upstreams;
  readonly hopByHop: HopByHop;
  /** Milliseconds until the response's head. */
  readonly responseTimeout: number | undefined;
  readonly markForwarded: ForwardedMarker;
}

/** The longest wait for a response's head where there is no `response-timeout`. */
const LONGEST_WAIT = 300_000;

function outgoingHeaders(exchange: Exchange, { hopByHop, markForwarded }: ProxySettings): string[] {
  const { request } = exchange;
  const headers = hopByHop.strip(request.headers.lines);
  markForwarded(headers, exchange);
  headers.delete('host');
  if (request.upstreamHost !== undefined) headers.append('host', request.upstreamHost);
  // undici measures a whole body itself, and a filter may have changed its length.
  if (isWhole(request.body)) headers.delete('content-length');
  return headers.lines;
}

/** Sends the request to `origin`, and gives the response as soon as its head has come. */
export function proxy(exchange: Exchange, origin: string, settings: ProxySettings): Promise<GatewayResponse> {
  return new Promise((resolve, reject) => {
    const { method, path, query, body } = exchange.request;
    if (exchange.abortReason !== undefined) throw exchange.abortReason;
    if (path !== exchange.client.path) refuseClimbing(path);
    const request: UpstreamRequest = {
      origin,
      method,
      path: query === undefined ? path : `${path}?${query}`,
      headers: outgoingHeaders(exchange, settings),
      // undici takes any async iterable, though its types name only streams.
      body: (body ?? null) as Readable | null,
      upgrade: exchange.client.wantsWebSocket ? 'websocket' : null,
      headersTimeout: settings.responseTimeout === undefined ? LONGEST_WAIT : 0,
      // The connector chooses the name. One that followed Host would make undici reconnect at each change.
      servername: origin,
    };
    new UpstreamCall(exchange, request, settings, resolve, reject).start();
  });
}
