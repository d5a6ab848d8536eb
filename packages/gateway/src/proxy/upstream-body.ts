import { Readable } from 'node:stream';

/** Where a body's pieces go. `write` returns whether there is room for more. */
export interface BodySink {
  write(chunk: Buffer): boolean;
  end(): void;
  destroy(error: Error): void;
}

/** How much is read ahead while filters hold the response. */
const MOST_BUFFERED = 64 * 1024;

/** An upstream's body. It is no `Readable`, which would cost more than the rest of a small response. */
export class UpstreamBody implements AsyncIterable<Uint8Array> {
  isComplete = false;
  private chunks: Buffer[] | undefined = [];
  private buffered = 0;
  private error: Error | undefined = undefined;
  private sink: BodySink | undefined = undefined;

  /** @param resume Lets the upstream go on after a write that found no room. */
  constructor(readonly resume: () => void) {}

  push(chunk: Buffer): boolean {
    if (this.sink !== undefined) return this.sink.write(chunk);
    this.chunks!.push(chunk);
    this.buffered += chunk.length;
    return this.buffered < MOST_BUFFERED;
  }

  end(): void {
    this.isComplete = true;
    this.sink?.end();
  }

  fail(error: Error): void {
    this.error = error;
    this.sink?.destroy(error);
  }

  /** All that has come so far. */
  takeAll(): Buffer | undefined {
    const { chunks } = this;
    if (chunks === undefined) {
      throw new TypeError(
        'The body has been read already. A filter that reads it must give the response another.',
      );
    }
    this.chunks = undefined;
    return chunks.length > 1 ? Buffer.concat(chunks) : chunks[0];
  }

  /** The sink's owner calls `resume` when there is room again. */
  pourInto(sink: BodySink): void {
    const start = this.takeAll();
    const hasRoom = start === undefined || sink.write(start);
    if (this.error !== undefined) return sink.destroy(this.error);
    if (this.isComplete) return sink.end();
    this.sink = sink;
    if (hasRoom) this.resume();
  }

  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    const stream = new Readable({
      read: () => void (this.sink && !this.isComplete && !this.error && this.resume()),
    });
    // The error reaches whoever iterates; one that comes after they have stopped must not go unhandled.
    stream.on('error', () => {});
    this.pourInto({
      write: (chunk) => stream.push(chunk),
      end: () => stream.push(null),
      destroy: (error) => stream.destroy(error),
    });
    return stream[Symbol.asyncIterator]();
  }
}
