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

/** A client that takes the gateway for a forward proxy sends a whole URL, of which only the path counts. */
function originForm(target: string): string {
  const rest = target.startsWith('/') ? target : /^https?:\/\/[^/?#]*(.*)$/i.exec(target)?.[1];
  if (rest === undefined || rest.includes('#'))
    throw new GatewayError(400, 'The request target is not a path.');
  return rest.startsWith('/') ? rest : `/${rest}`;
}

function hasBody({ headers }: Incoming): boolean {
  return headers['transfer-encoding'] !== undefined || (headers['content-length'] ?? '0') !== '0';
}

/** Throws a `GatewayError` for a request that no route should see. */
export function exchangeOf(incoming: Incoming): Exchange {
  const target = originForm(incoming.url!);
  const mark = target.indexOf('?');
  const path = mark < 0 ? target : target.slice(0, mark);
  refuseClimbing(path);

  const headers = new HeaderList(incoming.rawHeaders.slice());
  if (headers.getAll('host').length > 1) throw new GatewayError(400, 'The request has more than one Host.');
  const { connection } = incoming.headers;
  if (connection !== undefined && connection !== 'keep-alive') {
    // Before the filters, so that a client cannot name a header that one of them will add.
    removeNamed(headers, connection);
    headers.delete('connection');
  }

  const { upgrade: wantsWebSocket, socket } = incoming;
  const body = hasBody(incoming) && !wantsWebSocket ? new RequestBody(incoming) : undefined;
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
  if (body !== undefined) exchange.own(body);
  return exchange;
}
