import { createServer, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Exchange } from '../exchange/exchange.js';
import { GatewayError, isClientsFault } from '../exchange/gateway-error.js';
import type { GatewayResponse } from '../exchange/messages.js';
import { STALL_LIMIT } from '../exchange/request-body.js';
import type { Handler } from '../routing/route.js';
import { errorResponse } from './error-response.js';
import { exchangeOf, Incoming } from './incoming.js';
import { send } from './send.js';

export type ErrorReporter = (error: unknown, exchange: Exchange | undefined) => void;

/** Why an exchange ends when its client has its answer, or has left. */
const ENDED = new GatewayError(499, 'The exchange with the client has ended.');
/** Longer than the minute for which common load balancers keep an idle connection. */
const KEEP_ALIVE = 65_000;

/** Turns Node's requests into exchanges, and responses into bytes. */
export class GatewayServer {
  readonly http: Server<typeof Incoming>;
  private readonly tunnels = new Set<Socket>();
  private isDraining = false;

  /** @param handle May be replaced at any time; requests under way keep the one that they began with. */
  constructor(
    public handle: Handler,
    private readonly report: ErrorReporter,
  ) {
    // An upload may take as long as it likes while it moves.
    const options = {
      IncomingMessage: Incoming,
      requestTimeout: 0,
      headersTimeout: 60_000,
      keepAliveTimeout: KEEP_ALIVE,
    };
    this.http = createServer(options, (incoming, outgoing) => this.serve(incoming, outgoing));
    this.http.on('upgrade', (incoming, socket, head) => this.serveUpgrade(incoming, socket as Socket, head));
  }

  /** Takes no more connections, lets the requests under way finish, and after `grace` ms cuts what is left. */
  async drain(grace: number): Promise<void> {
    this.isDraining = true;
    const sweep = setInterval(() => this.http.closeIdleConnections(), 50);
    const timer = setTimeout(() => {
      this.http.closeAllConnections();
      for (const socket of this.tunnels) socket.destroy();
    }, grace);
    await new Promise((resolve) => this.http.close(resolve));
    clearInterval(sweep);
    clearTimeout(timer);
  }

  private serve(incoming: Incoming, outgoing: ServerResponse): void {
    let exchange: Exchange;
    try {
      exchange = exchangeOf(incoming);
    } catch (error) {
      return this.fail(error, undefined, outgoing);
    }
    outgoing.on('close', () => {
      exchange.abort(ENDED);
      if (!incoming.complete) cutIfUnfinished(incoming);
    });
    this.handle(exchange).then(
      (response) => this.answer(response, exchange, outgoing),
      (error: unknown) => this.fail(error, exchange, outgoing),
    );
  }

  private serveUpgrade(incoming: Incoming, socket: Socket, head: Buffer): void {
    this.tunnels.add(socket);
    socket.on('error', () => socket.destroy()).once('close', () => this.tunnels.delete(socket));
    if (head.length > 0) socket.unshift(head);
    const outgoing = new ServerResponse(incoming);
    outgoing.shouldKeepAlive = false;
    outgoing.assignSocket(socket);
    outgoing.once('finish', () => socket.destroySoon());
    socket.on('drain', () => outgoing.emit('drain')).once('end', () => socket.destroySoon());
    this.serve(incoming, outgoing);
  }

  private answer(response: GatewayResponse, exchange: Exchange, outgoing: ServerResponse): void {
    if (exchange.abortReason !== undefined) return;
    if (this.isDraining) outgoing.shouldKeepAlive = false;
    try {
      send(response, outgoing);
    } catch (error) {
      this.fail(error, exchange, outgoing);
    }
  }

  private fail(error: unknown, exchange: Exchange | undefined, outgoing: ServerResponse): void {
    if (exchange?.abortReason !== undefined) return;
    if (!isClientsFault(error)) this.report(error, exchange);
    if (outgoing.headersSent) return void outgoing.destroy();
    if (this.isDraining) outgoing.shouldKeepAlive = false;
    outgoing.statusMessage = '';
    send(errorResponse(error, exchange?.client.path ?? outgoing.req.url!.split('?', 1)[0]!), outgoing);
  }
}

/** The rest of a body that nobody wants is read and dropped, but not for ever. */
function cutIfUnfinished(incoming: Incoming): void {
  if (incoming.destroyed) return;
  const timer = setTimeout(() => incoming.socket.destroy(), STALL_LIMIT).unref();
  incoming.once('close', () => clearTimeout(timer));
}
