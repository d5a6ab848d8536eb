import {
  type Agent,
  type ClientRequest,
  type IncomingMessage,
  request,
  type RequestOptions,
} from 'node:http';
import type { Socket } from 'node:net';
import { Parcel } from './parcel.js';

/** Far longer than any timeout or pause of the soak, so that a busy machine does not pass for a hang. */
export const HANG_MS = 15_000;

/** `refused` is a 5xx; `unanswered`, a connection that ended before any head. */
export type Outcome = 'whole' | 'broken' | 'refused' | 'left' | 'unanswered' | 'wrong' | 'hung';

export const AS_EVENTS = { Accept: 'text/event-stream' };
export const AS_WEBSOCKET = { Connection: 'Upgrade', Upgrade: 'websocket' };

/** One request, and the judgement of its answer. Whoever makes it must send it. */
export class Visit {
  readonly request: ClientRequest;
  readonly outcome: Promise<Outcome>;
  /** Called with the head, before any of the body is read. */
  onOpen: (tunnel: Socket | undefined) => void = () => {};
  private settle!: (outcome: Outcome) => void;
  private hasHead = false;
  private tunnel: Socket | undefined = undefined;

  constructor(
    url: string,
    agent: Agent | false,
    { method, headers }: RequestOptions = {},
    readonly parcel: Parcel = new Parcel(),
  ) {
    const watchdog = setTimeout(() => this.leave('hung'), HANG_MS);
    this.outcome = new Promise<Outcome>((resolve) => (this.settle = resolve));
    void this.outcome.then(() => clearTimeout(watchdog));
    this.request = request(url, { agent, method, headers: { ...parcel.headers, ...headers } })
      .on('error', () => this.hasHead || this.settle('unanswered'))
      .on('response', (response) => void this.read(response))
      .on('upgrade', (_response, socket, head) => void this.readTunnel(socket, head));
  }

  leave(outcome: Outcome = 'left'): void {
    this.settle(outcome);
    (this.tunnel ?? this.request).destroy();
  }

  private async read(response: IncomingMessage): Promise<void> {
    this.hasHead = true;
    this.onOpen(undefined);
    if (response.statusCode === 200) return this.settle(await this.parcel.readFrom(response));
    response
      .resume()
      .on('error', () => {})
      .on('close', () => this.settle(response.statusCode! >= 500 ? 'refused' : 'wrong'));
  }

  /** A tunnel has no framing, so an end before the whole echo is as visible as a break gets. */
  private async readTunnel(socket: Socket, head: Buffer): Promise<void> {
    this.tunnel = socket;
    this.onOpen(socket);
    const { bytes } = this.parcel;
    const chunks = [head];
    socket.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', () => {});
    await new Promise((resolve) => socket.on('close', resolve));
    const echo = Buffer.concat(chunks);
    this.settle(
      echo.equals(bytes) ? 'whole' : echo.equals(bytes.subarray(0, echo.length)) ? 'broken' : 'wrong',
    );
  }
}
