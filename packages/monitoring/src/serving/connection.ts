import type { OutgoingHttpHeaders } from 'node:http';

/** What we use of a response, from `node:http` or from the compatibility API of `node:http2`. */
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

/** No `close` event is to be expected of such a response. */
export function hasEnded(response: StreamResponse): boolean {
  return Boolean(response.destroyed || response.stream?.destroyed);
}

export interface Listener {
  /** It has yet to take what it was sent. */
  readonly isBehind: boolean;
  send(events: Buffer): void;
}

/** A client's end of a stream of events. */
export class Connection implements Listener {
  isBehind = false;

  constructor(private readonly response: StreamResponse) {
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
