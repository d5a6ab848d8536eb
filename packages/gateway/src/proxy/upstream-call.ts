import type { Duplex } from 'node:stream';
import type { Dispatcher } from 'undici';
import type { Abortable } from '../exchange/exchange.js';
import { GatewayError, UpstreamError } from '../exchange/gateway-error.js';
import type { GatewayResponse } from '../exchange/messages.js';
import type { HopByHop } from './hop-by-hop.js';
import { UpstreamBody } from './upstream-body.js';

function textOf(raw: readonly (Buffer | string)[]): string[] {
  return raw.map((piece) => piece.toString('latin1'));
}

function explain(error: Error): Error {
  if (error instanceof GatewayError) return error;
  const { code } = error as { code?: unknown };
  if (code === 'UND_ERR_INVALID_ARG' || code === 'UND_ERR_REQ_CONTENT_LENGTH_MISMATCH') {
    return new GatewayError(400, `The request cannot be sent on: ${error.message}.`, { cause: error });
  }
  const status = code === 'UND_ERR_HEADERS_TIMEOUT' ? 504 : 500;
  return new UpstreamError(status, `The upstream failed: ${error.message || String(code)}`, { cause: error });
}

/**
 * One request to one upstream. It implements undici's older callbacks, which hand over the header lines as
 * they came; the newer ones first parse them into an object that a proxy has no use for.
 */
export class UpstreamCall implements Dispatcher.DispatchHandler, Abortable {
  private body: UpstreamBody | undefined = undefined;
  private tunnel: Duplex | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private abortRequest: ((reason: Error) => void) | undefined = undefined;
  private abortReason: Error | undefined = undefined;
  private isOver = false;

  constructor(
    private readonly resolve: (response: GatewayResponse) => void,
    private readonly reject: (error: Error) => void,
    private readonly hopByHop: HopByHop,
    responseTimeout: number | undefined,
  ) {
    if (responseTimeout === undefined) return;
    this.timer = setTimeout(
      () =>
        this.abort(
          new UpstreamError(
            504,
            `The upstream did not answer within response-timeout, ${responseTimeout} ms.`,
          ),
        ),
      responseTimeout,
    );
  }

  abort(reason: Error): void {
    this.tunnel?.destroy();
    if (this.isOver) return;
    this.abortReason = reason;
    this.fail(reason);
    this.abortRequest?.(reason);
  }

  onConnect(abort: (reason: Error) => void): void {
    if (this.abortReason !== undefined) abort(this.abortReason);
    else this.abortRequest = abort;
  }

  onHeaders(status: number, raw: Buffer[], resume: () => void): boolean {
    if (status < 200) return true;
    clearTimeout(this.timer);
    this.body = new UpstreamBody(() => this.isOver || resume());
    this.resolve({ status, headers: this.hopByHop.strip(textOf(raw)), body: this.body, tunnel: undefined });
    return true;
  }

  onUpgrade(status: number, raw: Buffer[] | string[] | null, socket: Duplex): void {
    clearTimeout(this.timer);
    this.isOver = true;
    this.tunnel = socket.on('error', () => socket.destroy());
    this.resolve({
      status,
      headers: this.hopByHop.strip(textOf(raw ?? [])),
      body: undefined,
      tunnel: socket,
    });
  }

  onData(chunk: Buffer): boolean {
    return this.body!.push(chunk);
  }

  onComplete(): void {
    this.isOver = true;
    this.body!.end();
  }

  onError(error: Error): void {
    if (!this.isOver) this.fail(explain(error));
  }

  private fail(error: Error): void {
    clearTimeout(this.timer);
    this.isOver = true;
    if (this.body === undefined) this.reject(error);
    else this.body.fail(error);
  }
}
