import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { type AddressInfo, connect, type Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { below, oneOf, weighted } from '../chance.js';
import { Parcel } from './parcel.js';

const HOST = '127.0.0.1';
const LONGEST_PAUSE_MS = 100;
const GRANT = 'HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n';

const FATES = weighted({
  answers: 70,
  trickles: 8,
  invites: 3,
  fails: 5,
  neverReads: 2,
  neverAnswers: 2,
  resets: 4,
  closesInBody: 3,
  resetsInBody: 3,
});

/** A service on loopback. It closes no connection unless its fate says so, which leaves that to the gateway. */
export class Upstream {
  readonly sockets = new Set<Socket>();
  port = 0;
  deaths = 0;
  wrongUploads = 0;
  /** While set, each request is counted and never answered, and so keeps its slot. */
  gate: { held: number } | undefined = undefined;
  private readonly server = createServer({ keepAliveTimeout: 0, requestTimeout: 0 });
  private keeper: Socket | undefined = undefined;

  constructor(private readonly isHealthy: boolean) {
    this.server.on('request', (request, response) => void this.serve(request, response));
    this.server.on('upgrade', (_request, socket) => this.echo(socket as Socket));
  }

  get url(): string {
    return `http://${HOST}:${this.port}`;
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, HOST), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
    // An open connection keeps the port from being given to another program while this one is dead.
    this.keeper = connect(this.port, HOST);
    await once(this.server, 'connection');
    this.keeper.write('GET /keeper HTTP/1.1\r\nHost: keeper\r\n\r\n');
    this.server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.on('error', () => {}).on('close', () => this.sockets.delete(socket));
    });
  }

  async dieFor(milliseconds: number): Promise<void> {
    this.deaths++;
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    await setTimeout(milliseconds);
    await once(this.server.listen(this.port, HOST), 'listening');
  }

  stop(): void {
    this.keeper?.destroy();
    this.server.close();
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url === '/keeper') return;
    if (this.gate !== undefined) return void this.gate.held++;
    const { socket } = request;
    const parcel = Parcel.namedBy(request);
    const fate = this.isHealthy ? 'answers' : oneOf(FATES);
    if (fate === 'resets') return void socket.resetAndDestroy();
    if (fate === 'fails') return void response.writeHead(503).end();
    // It reads at last, since only so can it learn that the gateway has hung up.
    if (fate === 'neverReads') return void setTimeout(5 * LONGEST_PAUSE_MS).then(() => request.resume());
    if (fate === 'invites') response.writeContinue();

    const upload = request.method === 'POST' ? await parcel.readFrom(request) : 'whole';
    if (upload === 'wrong') this.wrongUploads++;
    if (upload !== 'whole' || fate === 'neverAnswers') return;

    const isEndless = request.headers.accept === 'text/event-stream';
    if (isEndless) response.setHeader('Content-Type', 'text/event-stream');
    else if (below(2) === 0) response.setHeader('Content-Length', parcel.bytes.length);
    if (fate === 'closesInBody' || fate === 'resetsInBody') {
      response.write(parcel.bytes.subarray(0, below(parcel.bytes.length)));
      await setTimeout(below(LONGEST_PAUSE_MS));
      if (!socket.destroyed) socket[fate === 'closesInBody' ? 'destroySoon' : 'resetAndDestroy']();
      return;
    }
    const pause = fate === 'trickles' ? below(LONGEST_PAUSE_MS) : Number(request.headers['x-pause'] ?? 0);
    if (pause > 0) await parcel.trickleInto(response, pause);
    else response.write(parcel.bytes);
    if (!isEndless) response.end();
  }

  /** The gateway passes a WebSocket's bytes untouched, so they need no frames. */
  private echo(socket: Socket): void {
    const fate = this.isHealthy ? 'answers' : oneOf(FATES);
    if (fate === 'resets') return void socket.resetAndDestroy();
    socket.resume().on('end', () => socket.end());
    if (fate === 'neverAnswers') return;
    socket.write(GRANT);
    if (fate === 'resetsInBody') socket.once('data', () => socket.resetAndDestroy());
    else socket.pipe(socket, { end: false });
  }
}
