import type { IncomingMessage } from 'node:http';
import { now } from '@hystrix-ts/core';
import type { Abortable } from './exchange.js';
import { GatewayError, UnsendableError } from './gateway-error.js';
import { type Body, isWhole } from './messages.js';

/** The longest that a client may leave the gateway waiting for the next piece of its body. */
export const STALL_LIMIT = 60_000;

/**
 * The client's body, read only as fast as the upstream takes it. It can be read again from the start, for a
 * retry or a fallback, as long as all that has come so far was kept.
 */
export class RequestBody implements AsyncIterable<Uint8Array>, Abortable {
  private readonly chunks: Buffer[] = [];
  private dropped = 0;
  private received = 0;
  private mostKept = 0;
  private mostAllowed = Infinity;
  private readers = 0;
  private isComplete = false;
  private waitedUntil = -Infinity;
  private error: Error | undefined = undefined;
  private wake: (() => void) | undefined = undefined;
  private arrival: Promise<void> | undefined = undefined;
  private readonly onData = this.receive.bind(this);

  /** @param invite Tells a client that sent `Expect: 100-continue` to go on, once its body is wanted. */
  constructor(
    private readonly source: IncomingMessage,
    private invite?: (() => void) | undefined,
  ) {
    source
      .pause()
      .on('data', this.onData)
      .once('end', () => this.complete());
  }

  /** If the body can be read again from its start, stops whoever is reading it now, so that it stays so. */
  takeBack(): boolean {
    if (this.dropped > 0 || this.error !== undefined) return false;
    this.readers++;
    return true;
  }

  /**
   * When the client was last waited for, which is also when the upstream last had room for more. A wait for the
   * response's head is timed from then, so that neither a slow client nor a long upload is held against it.
   */
  timedFrom(): number {
    return this.wake === undefined ? this.waitedUntil : now();
  }

  keepUpTo(bytes: number): void {
    this.mostKept = Math.max(this.mostKept, bytes);
  }

  /** For a body that announced no length. */
  refuseOver(bytes: number): void {
    this.mostAllowed = Math.min(this.mostAllowed, bytes);
  }

  /** Whatever is still to come is thrown away, so that the connection can carry another request. */
  abort(reason: Error): void {
    this.source.off('data', this.onData).resume();
    this.fail(reason);
  }

  async *[Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    if (this.dropped > 0) {
      const message =
        'The request body has been read already. A filter that reads it must give the request another.';
      throw new UnsendableError(500, message);
    }
    const reader = ++this.readers;
    this.invite?.();
    this.invite = undefined;
    for (let index = 0; ; index++) {
      while (index >= this.dropped + this.chunks.length && !this.isComplete && this.error === undefined) {
        await this.nextArrival();
      }
      if (reader !== this.readers) throw new GatewayError(500, 'A later attempt has taken the request body.');
      if (this.error !== undefined) throw this.error;
      const chunk = this.chunks[index - this.dropped];
      if (chunk === undefined) return;
      if (this.received > this.mostKept)
        this.dropped += this.chunks.splice(0, index - this.dropped + 1).length;
      yield chunk;
    }
  }

  private nextArrival(): Promise<void> {
    return (this.arrival ??= new Promise((resolve) => {
      const timer = setTimeout(
        () => this.fail(new GatewayError(408, `The request body stalled for ${STALL_LIMIT / 1000} s.`)),
        STALL_LIMIT,
      );
      const wake = (): void => {
        clearTimeout(timer);
        this.waitedUntil = now();
        this.wake = this.arrival = undefined;
        resolve();
      };
      this.wake = wake;
      this.source.resume();
    }));
  }

  private fail(error: Error): void {
    this.error ??= error;
    this.wake?.();
  }

  private receive(chunk: Buffer): void {
    this.source.pause();
    this.received += chunk.length;
    if (this.received > this.mostAllowed) {
      return this.fail(new GatewayError(413, `The request body is larger than ${this.mostAllowed} bytes.`));
    }
    this.chunks.push(chunk);
    this.wake?.();
  }

  private complete(): void {
    this.isComplete = true;
    this.wake?.();
  }
}

export function keepForResending(body: Body, bytes: number): void {
  if (body instanceof RequestBody) body.keepUpTo(bytes);
}

/** Returns whether the body can be sent again. If so, the attempt that was sending it gets no more of it. */
export function takeBack(body: Body): boolean {
  return body instanceof RequestBody ? body.takeBack() : isWhole(body);
}
