import type { Duplex } from 'node:stream';
import { now } from '@hystrix-ts/core';
import type { Dispatcher } from 'undici';
import type { Abortable, Exchange } from '../exchange/exchange.js';
import { UpstreamError } from '../exchange/gateway-error.js';
import { type Body, type GatewayResponse, isWhole } from '../exchange/messages.js';
import { takeBack } from '../exchange/request-body.js';
import type { Connection } from './pool.js';
import type { ProxySettings } from './proxy.js';
import { UpstreamBody } from './upstream-body.js';
import { explain, isHangUp } from './upstream-errors.js';

export interface UpstreamRequest extends Dispatcher.DispatchOptions {
  readonly origin: string;
  readonly servername: string;
}

const SAFE_METHODS = new Set(['GET', 'HEAD', 'OPTIONS']);

/**
 * One request to one upstream. It implements undici's older callbacks, which hand over the header lines as
 * they came; the newer ones first parse them into an object that a proxy has no use for.
 */
export class UpstreamCall implements Dispatcher.DispatchHandler, Abortable {
  /** `undefined` once the call is over. */
  private connection: Connection | undefined = undefined;
  private body: UpstreamBody | undefined = undefined;
  private tunnel: Duplex | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  /** A head goes out with the first piece of a streamed body, and is `held` until then. */
  private stage: 'waiting' | 'held' | 'sent' | 'heard' = 'waiting';

  constructor(
    private readonly exchange: Exchange,
    private readonly request: UpstreamRequest,
    private readonly settings: ProxySettings,
    private readonly resolve: (response: GatewayResponse) => void,
    private readonly reject: (error: unknown) => void,
  ) {}

  start(): void {
    this.send(false);
    this.exchange.own(this);
    const { responseTimeout } = this.settings;
    if (responseTimeout !== undefined && this.connection !== undefined) this.giveUpIn(responseTimeout);
  }

  abort(reason: Error): void {
    this.tunnel?.destroy();
    if (this.connection === undefined) return;
    this.hangUp();
    if (this.body === undefined) this.reject(reason);
    else this.body.fail(reason);
  }

  onConnect(): void {
    this.stage = isWhole((this.request.body ?? undefined) as Body) ? 'sent' : 'held';
    this.connection?.expectHead();
  }

  onBodySent(): void {
    if (this.stage === 'held') this.stage = 'sent';
  }

  onResponseStarted(): void {
    this.stage = 'heard';
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void): boolean {
    if (status < 200) return true;
    // These two have no body, whatever length they name.
    if (status !== 204 && status !== 304) this.body = new UpstreamBody(() => this.connection && resume());
    this.answer(status, raw);
    return true;
  }

  onUpgrade(status: number, raw: Buffer[] | string[] | null, socket: Duplex): void {
    this.tunnel = socket.on('error', () => socket.destroy());
    this.hangUp();
    this.answer(status, raw ?? []);
  }

  onData(chunk: Buffer): boolean {
    return this.body?.push(chunk) ?? true;
  }

  onComplete(): void {
    if (this.connection === undefined) return;
    this.connection.release();
    this.connection = undefined;
    this.body?.end();
  }

  onError(error: Error): void {
    const { connection } = this;
    if (connection === undefined) return;
    if (!this.wasStale(connection, error)) return this.abort(explain(error));
    try {
      this.send(true);
    } catch (refusal) {
      this.abort(refusal as Error);
    }
    void connection.discard();
  }

  private send(onNewConnection: boolean): void {
    this.connection = this.settings.dispatcher.connectionTo(this.request.origin, onNewConnection);
    this.connection.client.dispatch(this.request, this);
  }

  private giveUpIn(delay: number): void {
    this.timer = setTimeout(() => {
      const limit = this.settings.responseTimeout!;
      const left = (this.exchange.root.upload?.timedFrom() ?? -Infinity) + limit - now();
      if (left > 0) return this.giveUpIn(left);
      this.abort(new UpstreamError(504, `The upstream did not answer within response-timeout, ${limit} ms.`));
    }, delay);
  }

  /** An upstream may close an idle connection just as a request sets out on it, or while its head is held. */
  private wasStale(connection: Connection, error: Error): boolean {
    if (!connection.isReused || this.stage === 'heard' || !isHangUp(error)) return false;
    if (this.stage === 'held') return takeBack(this.request.body as Body);
    return this.stage === 'waiting' || (SAFE_METHODS.has(this.request.method) && !this.request.body);
  }

  private answer(status: number, raw: readonly (Buffer | string)[]): void {
    clearTimeout(this.timer);
    const headers = this.settings.hopByHop.strip(raw.map((piece) => piece.toString('latin1')));
    this.exchange.addPresetsTo(headers);
    this.resolve({ status, headers, body: this.body, tunnel: this.tunnel });
  }

  private hangUp(): void {
    const { connection } = this;
    this.connection = undefined;
    clearTimeout(this.timer);
    void connection?.discard();
  }
}
