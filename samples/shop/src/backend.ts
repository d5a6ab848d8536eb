import { EventEmitter, once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { Warehouse } from './warehouse.js';

export interface Conditions {
  /** Milliseconds before each answer. */
  delay: number;
  /** The share of requests that get a 503, from 0 to 1. */
  failureRate: number;
}

export const HEALTHY: Conditions = { delay: 10, failureRate: 0 };

/** A request as the backend saw it. */
export interface Exchange {
  /** Such as `GET /products/1`. */
  request: string;
  /** The status sent, or `aborted` if the client hung up first. */
  outcome: number | 'aborted';
  duration: number;
}

/** A real HTTP server on loopback that can be made slow or unreliable. It emits `exchange` as each request ends. */
export class Backend extends EventEmitter<{ exchange: [Exchange] }> {
  conditions = HEALTHY;
  private readonly warehouse = new Warehouse();
  private readonly server = createServer((request, response) => void this.serve(request, response));

  /** Listens on a free port, and gives the address. */
  async start(): Promise<string> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async stop(): Promise<void> {
    this.server.close().closeAllConnections();
    await once(this.server, 'close');
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const began = performance.now();
    const hangUp = new AbortController();
    response.once('close', () => hangUp.abort());

    const outcome = await this.answer(request, hangUp.signal).then(
      ([status, body]) => {
        response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
        return status;
      },
      () => (hangUp.signal.aborted ? 'aborted' : response.writeHead(400).end().statusCode),
    );
    const duration = performance.now() - began;
    this.emit('exchange', { request: `${request.method} ${request.url}`, outcome, duration });
  }

  private async answer(request: IncomingMessage, signal: AbortSignal): Promise<[number, unknown]> {
    const { delay, failureRate } = this.conditions;
    const body = await text(request);
    await sleep(delay, undefined, { signal });
    if (Math.random() < failureRate) return [503, { error: 'Unavailable' }];
    const found = this.warehouse.answer(request.method!, request.url!, body);
    return found === undefined ? [404, { error: 'Not found' }] : [200, found];
  }
}
