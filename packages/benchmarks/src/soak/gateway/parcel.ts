import type { IncomingMessage, OutgoingHttpHeaders } from 'node:http';
import type { Readable, Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { oneOf } from '../chance.js';

const SIZES = [20, 20, 20, 2000, 2000, 70_000, 300_000];
let lastId = 0;

/** What one request asks for, and may upload too. Its bytes follow from its id, so either end can judge them. */
export class Parcel {
  readonly bytes: Buffer;

  constructor(
    readonly id: number = ++lastId,
    size: number = oneOf(SIZES),
  ) {
    this.bytes = Buffer.alloc(size, `data: ${id}\n\n`);
  }

  static namedBy({ headers }: IncomingMessage): Parcel {
    return new Parcel(Number(headers['x-id']), Number(headers['x-size']));
  }

  get headers(): OutgoingHttpHeaders {
    return { 'X-Id': this.id, 'X-Size': this.bytes.length };
  }

  /** Writes it in three pieces, with a pause before each but the first. */
  async trickleInto(stream: Writable, pause: number): Promise<void> {
    const third = Math.ceil(this.bytes.length / 3);
    for (const start of [0, third, 2 * third]) {
      if (start > 0) await setTimeout(pause);
      stream.write(this.bytes.subarray(start, start + third));
    }
  }

  /** `wrong` is another's bytes, or an orderly end before the last of its own. */
  async readFrom(stream: Readable): Promise<'whole' | 'broken' | 'wrong'> {
    let read = 0;
    try {
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        if (!chunk.equals(this.bytes.subarray(read, (read += chunk.length)))) return 'wrong';
      }
    } catch {
      return 'broken';
    }
    return read === this.bytes.length ? 'whole' : 'wrong';
  }
}
