import { IncomingMessage } from 'node:http';
import { refuseClimbing } from '../exchange/climbing.js';
import { Exchange } from '../exchange/exchange.js';
import { GatewayError } from '../exchange/gateway-error.js';
import { HeaderList } from '../exchange/header-list.js';
import { RequestBody } from '../exchange/request-body.js';
import { removeNamed } from '../proxy/hop-by-hop.js';

/**
 * Node stops parsing any request that asks for an upgrade. Java's and curl's clients ask for `h2c` on ordinary
 * requests, bodies included, so only a WebSocket counts as one here.
 */
export class Incoming extends IncomingMessage {
  declare private asksForUpgrade: boolean | null;

  get upgrade(): boolean {
    if (this.asksForUpgrade !== true) return false;
    return (
      this.method === 'CONNECT' ||
      (this.method === 'GET' && this.headers.upgrade?.toLowerCase() === 'websocket')
    );
  }

  set upgrade(asks: boolean | null) {
    this.asksForUpgrade = asks;
  }
}

/** A client that takes the gateway for a forward proxy sends a whole URL, whose host counts in place of `Host`. */
function originForm(target: string, headers: HeaderList): string {
  if (target.startsWith('/') && !target.includes('#')) return target;
  const [, host, rest] = /^https?:\/\/([^/?#@]+)([/?][^#]*)?$/i.exec(target) ?? [];
  if (host === undefined) throw new GatewayError(400, 'The request target is not a path.');
  headers.set('Host', host);
  return rest?.startsWith('/') ? rest : `/${rest ?? ''}`;
}

function hasBody({ headers }: Incoming): boolean {
  const coding = headers['transfer-encoding'];
  if (coding === undefined) return (headers['content-length'] ?? '0') !== '0';
  // The header is dropped on the way, and with it all word of any other coding.
  if (coding.toLowerCase() === 'chunked') return true;
  throw new GatewayError(400, "The only Transfer-Encoding that can be passed on is 'chunked'.");
}

/** Before the filters, so that a client cannot name a header that one of them will add. */
function removeConnectionHeaders(headers: HeaderList, connection: string | undefined): void {
  if (connection === undefined || /^(?:keep-alive|close|(?:keep-alive, ?)?upgrade)$/i.test(connection))
    return;
  removeNamed(headers, connection);
  headers.delete('connection');
}

/** Throws a `GatewayError` for a request that no route should see. `invite` asks the client for its body. */
export function exchangeOf(incoming: Incoming, invite: (() => void) | undefined): Exchange {
  const headers = new HeaderList(incoming.rawHeaders.slice());
  if (headers.getAll('host').length > 1) throw new GatewayError(400, 'The request has more than one Host.');
  removeConnectionHeaders(headers, incoming.headers.connection);

  const target = originForm(incoming.url!, headers);
  const mark = target.indexOf('?');
  const path = mark < 0 ? target : target.slice(0, mark);
  refuseClimbing(path);

  const { upgrade: wantsWebSocket, socket } = incoming;
  const body = hasBody(incoming) ? new RequestBody(incoming, invite) : undefined;
  if (wantsWebSocket && body !== undefined) throw new GatewayError(400, 'A WebSocket request has no body.');
  const address = socket.remoteAddress ?? '';
  const exchange = new Exchange(
    {
      method: incoming.method!,
      path,
      query: mark < 0 ? undefined : target.slice(mark + 1),
      headers,
      body,
      upstreamHost: undefined,
    },
    {
      address: address.startsWith('::ffff:') ? address.slice(7) : address,
      port: socket.remotePort ?? 0,
      host: headers.get('host'),
      path,
      wantsWebSocket,
    },
  );
  exchange.upload = body;
  if (body !== undefined) exchange.own(body);
  return exchange;
}
