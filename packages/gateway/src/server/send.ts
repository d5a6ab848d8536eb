import type { ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type GatewayResponse, isWhole } from '../exchange/messages.js';
import { UpstreamBody } from '../proxy/upstream-body.js';

function sendUpstreamBody(body: UpstreamBody, outgoing: ServerResponse): void {
  if (body.isComplete) return void outgoing.end(body.take());
  // The first event of a stream may be long in coming, and its client is waiting for the head.
  outgoing.flushHeaders();
  outgoing.on('drain', body.resume);
  body.pourInto(outgoing);
}

function sendTunnel(upstream: Duplex, outgoing: ServerResponse): void {
  const client = outgoing.socket!;
  outgoing.flushHeaders();
  client.pipe(upstream).pipe(client);
  upstream.once('close', () => client.destroySoon());
}

/** Throws, with nothing sent, if the status or a header is invalid. A body that breaks off cuts the connection. */
export function send({ status, headers, body, tunnel }: GatewayResponse, outgoing: ServerResponse): void {
  if (tunnel !== undefined && status === 101) {
    outgoing.writeHead(status, [...headers.lines, 'Connection', 'Upgrade', 'Upgrade', 'websocket']);
    return sendTunnel(tunnel, outgoing);
  }
  if (status === 204) headers.delete('content-length');
  else if (isWhole(body) && status !== 304)
    headers.set('Content-Length', String(Buffer.byteLength(body ?? '')));
  outgoing.writeHead(status, headers.lines);
  if (body instanceof UpstreamBody) sendUpstreamBody(body, outgoing);
  else if (isWhole(body)) outgoing.end(body);
  else pipeline(body, outgoing).catch(() => outgoing.destroy());
}
