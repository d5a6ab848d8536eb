import type { Duplex } from 'node:stream';
import { HeaderList } from './header-list.js';

/** Whole, or as a stream that can be read once. */
export type Body = string | Uint8Array | AsyncIterable<Uint8Array> | undefined;

/** The request as it will go upstream. Filters change it in place. */
export interface GatewayRequest {
  method: string;
  /** Percent-encoded, as it was sent. */
  path: string;
  /** Percent-encoded and without the `?`; `undefined` if there was no `?`. */
  query: string | undefined;
  readonly headers: HeaderList;
  body: Body;
  /** The `Host` that the upstream sees; its own address unless a filter says otherwise. */
  upstreamHost: string | undefined;
}

/** The response once its head is known. Filters change it in place, or give another. */
export interface GatewayResponse {
  status: number;
  readonly headers: HeaderList;
  body: Body;
  /** The upstream's end of a WebSocket, after status 101. */
  readonly tunnel?: Duplex | undefined;
}

export function respond(status: number, headers: Record<string, string> = {}, body?: Body): GatewayResponse {
  return { status, headers: new HeaderList(Object.entries(headers).flat()), body };
}

export function isWhole(body: Body): body is string | Uint8Array | undefined {
  return body === undefined || typeof body === 'string' || body instanceof Uint8Array;
}
