import { createServer, type Server, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type { Exchange } from '../exchange/exchange.js';
import { GatewayError, isClientsFault } from '../exchange/gateway-error.js';
import type { GatewayResponse } from '../exchange/messages.js';
import { STALL_LIMIT } from '../exchange/request-body.js';
import type { Handler } from '../routing/route.js';
import { errorResponse } from './error-response.js';
import { exchangeOf, Incoming } from './incoming.js';
import { send } from './send.js';
import { responseOn } from './tunnel.js';

export type ErrorReporter = (error: unknown, exchange: Exchange | undefined) => void;

/** Why an exchange ends when its client has its answer, or has left. */
const ENDED = new GatewayError(499, 'The exchange with the client has ended.');
/** Longer than the minute for which common load balancers keep an idle connection. */
const KEEP_ALIVE = 65_000;
/** How many pipelined requests may wait on one connection. */
const MOST_WAITING = 1000;

/** Turns Node's requests into exchanges, and responses into bytes. */
export class GatewayServer {
  readonly http: Server<typeof Incoming>;
  private readonly tunnels = new Set<Socket>();
  private readonly waiting = new WeakMap<Socket, number>();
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
      // Finds the clients that vanished from a silent stream or tunnel.
      keepAlive: true,
      keepAliveInitialDelay: KEEP_ALIVE,
    };
    this.http = createServer(options, (incoming, outgoing) => this.serve(incoming, outgoing, undefined));
    this.http.on('checkContinue', (incoming, outgoing) =>
      this.serve(incoming, outgoing, () => outgoing.headersSent || outgoing.writeContinue()),
    );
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

  private serve(incoming: Incoming, outgoing: ServerResponse, invite: (() => void) | undefined): void {
    if (outgoing.socket === null) return this.serveInTurn(incoming, outgoing, invite);
    let exchange: Exchange | undefined;
    outgoing.on('close', () => {
      exchange?.abort(ENDED);
      if (!incoming.complete) cutIfUnfinished(incoming);
    });
    try {
      const begun = (exchange = exchangeOf(incoming, invite));
      this.handle(begun).then(
        (response) => this.answer(response, begun, outgoing),
        (error: unknown) => this.fail(error, begun, outgoing),
      );
    } catch (error) {
      this.fail(error, exchange, outgoing);
    }
  }

  /** A pipelined request waits for the one before it, so their effects keep their order. */
  private serveInTurn(incoming: Incoming, outgoing: ServerResponse, invite: (() => void) | undefined): void {
    const { socket } = incoming;
    const waiting = (this.waiting.get(socket) ?? 0) + 1;
    if (waiting > MOST_WAITING) return void socket.destroy();
    this.waiting.set(socket, waiting);
    outgoing.once('socket', () => {
      this.waiting.set(socket, this.waiting.get(socket)! - 1);
      // Node is still handing the socket over.
      queueMicrotask(() => socket.destroyed || this.serve(incoming, outgoing, invite));
    });
  }

  private serveUpgrade(incoming: Incoming, socket: Socket, head: Buffer): void {
    this.tunnels.add(socket);
    socket.on('error', () => socket.destroy()).once('close', () => this.tunnels.delete(socket));
    if (head.length > 0) socket.unshift(head);
    try {
      this.serve(incoming, responseOn(socket, incoming), undefined);
    } catch {
      // It was pipelined behind a request that still has the socket.
      socket.destroy();
    }
  }

  private answer(response: GatewayResponse, exchange: Exchange, outgoing: ServerResponse): void {
    try {
      const { body } = response;
      // A handler's stream may hold a file, and is not always read to its end.
      if (body instanceof Readable) exchange.own({ abort: () => body.destroy() });
      if (exchange.abortReason !== undefined) return;
      this.send(response, exchange, outgoing);
    } catch (error) {
      // A head that Node refused halfway may have left its framing behind.
      outgoing.shouldKeepAlive = false;
      outgoing.statusMessage = '';
      this.fail(error, exchange, outgoing);
    }
  }

  private fail(error: unknown, exchange: Exchange | undefined, outgoing: ServerResponse): void {
    if (exchange?.abortReason !== undefined) return;
    this.tell(error, exchange);
    try {
      const path = exchange?.client.path ?? outgoing.req.url!.split('?', 1)[0]!;
      this.send(errorResponse(error, path), exchange, outgoing);
    } catch {
      outgoing.destroy();
    }
  }

  private send(response: GatewayResponse, exchange: Exchange | undefined, outgoing: ServerResponse): void {
    if (this.isDraining) outgoing.shouldKeepAlive = false;
    exchange?.addPresetsTo(response.headers);
    send(response, outgoing, (error) => exchange?.abortReason ?? this.tell(error, exchange));
  }

  private tell(error: unknown, exchange: Exchange | undefined): void {
    try {
      if (!isClientsFault(error)) this.report(error, exchange);
    } catch {
      // A reporter that throws changes no answer.
    }
  }
}

/** The rest of a body that nobody wants is read and dropped, but not for ever. */
function cutIfUnfinished(incoming: Incoming): void {
  if (incoming.destroyed) return;
  const timer = setTimeout(() => incoming.socket.destroy(), STALL_LIMIT).unref();
  incoming.once('close', () => clearTimeout(timer));
}
