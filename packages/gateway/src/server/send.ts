import type { ServerResponse } from 'node:http';
import type { HeaderList } from '../exchange/header-list.js';
import { type GatewayResponse, isWhole } from '../exchange/messages.js';
import { UpstreamBody } from '../proxy/upstream-body.js';
import { sendStream } from './send-stream.js';
import { sendTunnel } from './tunnel.js';
import { cutIfUnread } from './unread.js';

function writeHead(outgoing: ServerResponse, status: number, headers: HeaderList): void {
  // Node garbles the bytes of a file's name if the length stands before it.
  if (headers.has('content-disposition')) headers.set('Content-Length', headers.getAll('content-length'));
  outgoing.writeHead(status, headers.lines);
}

function sendWhole(
  { status, headers }: GatewayResponse,
  body: Uint8Array | undefined,
  outgoing: ServerResponse,
): void {
  const namesOtherBody = status === 304 || (outgoing.req.method === 'HEAD' && !body?.length);
  if (status === 204) headers.delete('content-length');
  else if (!namesOtherBody) headers.set('Content-Length', String(body?.length ?? 0));
  writeHead(outgoing, status, headers);
  outgoing.end(body);
  if (outgoing.writableLength > 0) cutIfUnread(outgoing);
}

/**
 * Throws, with nothing sent, if the status or a header is invalid. A body that breaks off cuts the connection,
 * and `onBreak` hears why.
 */
export function send(
  response: GatewayResponse,
  outgoing: ServerResponse,
  onBreak: (error: unknown) => void,
): void {
  const { status, headers, body, tunnel } = response;
  if (tunnel !== undefined && status === 101) return sendTunnel(headers, tunnel, outgoing);
  if (status < 200) throw new RangeError(`A response cannot end with status ${status}.`);
  // Node would write the head in a text's encoding too.
  if (isWhole(body))
    return sendWhole(response, typeof body === 'string' ? Buffer.from(body) : body, outgoing);
  if (status === 204 || status === 304) return sendWhole(response, undefined, outgoing);
  if (body instanceof UpstreamBody && body.isComplete) return sendWhole(response, body.takeAll(), outgoing);

  // Only the upstream's own body is known to have the length that the upstream named.
  if (!(body instanceof UpstreamBody)) headers.delete('content-length');
  writeHead(outgoing, status, headers);
  sendStream(body, outgoing, onBreak);
}
