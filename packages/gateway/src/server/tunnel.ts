import { type IncomingMessage, ServerResponse, validateHeaderName, validateHeaderValue } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import type { HeaderList } from '../exchange/header-list.js';
import { cutIfUnread } from './unread.js';

/** How long a tunnel may stay silent after one side has closed it, before the other is cut too. */
const CLOSING_LIMIT = 5000;

/** Node leaves a request for an upgrade without a response. Until it is granted, it needs an ordinary one. */
export function responseOn(socket: Socket, incoming: IncomingMessage): ServerResponse {
  const outgoing = new ServerResponse(incoming);
  outgoing.shouldKeepAlive = false;
  outgoing.assignSocket(socket);
  outgoing.once('finish', () => socket.destroySoon());
  socket.on('drain', () => outgoing.emit('drain'));
  socket.on('timeout', () => outgoing.emit('timeout'));
  socket.once('end', hangUp);
  return outgoing;
}

function hangUp(this: Socket): void {
  this.destroy();
}

/** Grants the upgrade, and from then on passes bytes both ways. */
export function sendTunnel(headers: HeaderList, upstream: Duplex, outgoing: ServerResponse): void {
  headers.set('Connection', 'Upgrade');
  headers.set('Upgrade', 'websocket');
  let head = 'HTTP/1.1 101 Switching Protocols\r\n';
  for (const [name, value] of headers) {
    validateHeaderName(name);
    validateHeaderValue(name, value);
    head += `${name}: ${value}\r\n`;
  }
  const client = outgoing.socket!;
  const cutWhenSilent = (): void => void client.setTimeout(CLOSING_LIMIT, () => client.destroy());
  client.write(`${head}\r\n`, 'latin1');
  cutIfUnread(outgoing);
  client.off('end', hangUp).once('end', cutWhenSilent);
  client.pipe(upstream).pipe(client);
  const finish = (): void => {
    // What the client still sends is dropped: to close with it unread could lose what is on its way there.
    client.unpipe(upstream).resume().end();
    cutWhenSilent();
  };
  if (upstream.destroyed) finish();
  else upstream.once('close', finish);
}
