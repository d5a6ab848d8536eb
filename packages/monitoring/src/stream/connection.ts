import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Listener } from './broadcast.js';

/** What the stream uses of a request, from `node:http` or from the compatibility API of `node:http2`. */
export type StreamRequest = Pick<IncomingMessage, 'method' | 'url'>;

/** What it uses of a response from either. */
export interface StreamResponse {
  readonly destroyed?: boolean;
  readonly stream?: { readonly destroyed: boolean };
  writeHead(status: number, headers: OutgoingHttpHeaders): unknown;
  write(chunk: Uint8Array): boolean;
  end(text: string): unknown;
  destroy(): unknown;
  on(event: 'close' | 'drain' | 'error', listener: () => void): unknown;
  /** Added by middleware that compresses. */
  flush?(): void;
}

/** A client's end of the stream. It holds one round at most, however slowly the client reads. */
export class Connection implements Listener {
  isBehind = false;

  constructor(
    private readonly response: StreamResponse,
    readonly period: number,
  ) {
    response.on('drain', () => (this.isBehind = false));
  }

  send(events: Buffer): void {
    try {
      this.isBehind = !this.response.write(events);
      this.response.flush?.();
    } catch {
      // This runs from a timer, where an error from somebody's wrapper of `write` would end the process.
      this.response.destroy();
    }
  }

  /** A client that has stopped reading would never take a polite end. */
  end(): void {
    if (this.isBehind) this.response.destroy();
    else this.response.end('');
  }
}
