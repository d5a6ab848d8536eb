import { type Check, checkOptions, refuseOption } from '@hystrix-ts/core';
import { Connection, hasEnded, type Listener, type StreamResponse } from './connection.js';

const aLimit: Check<number> = (written, ...where) =>
  typeof written === 'number' && Number.isInteger(written) && written > 0
    ? written
    : refuseOption(written, ...where, 'a whole number above 0');

/** Checks a handler's options, and gives the limit that they set. */
export function limitIn(options: object | undefined, owner: string): number | undefined {
  return checkOptions(options, { maxConcurrentConnections: aLimit }, owner).maxConcurrentConnections;
}

/** The open connections of one handler. */
export class Audience {
  /** Each with the function that stops its events. */
  private readonly open = new Map<Connection, () => void>();

  constructor(private readonly limit: number) {}

  get isFull(): boolean {
    return this.open.size >= this.limit;
  }

  /** `listen` starts the client's events, and returns the function that stops them. */
  admit(response: StreamResponse, listen: (listener: Listener) => () => void): void {
    const connection = new Connection(response);
    const stop = listen(connection);
    // The first events may have been sent already, and have broken the connection.
    if (hasEnded(response)) return stop();
    this.open.set(connection, stop);
    response.on('close', () => this.forget(connection));
    response.on('error', () => this.forget(connection));
  }

  close(): void {
    for (const connection of [...this.open.keys()]) {
      this.forget(connection);
      connection.end();
    }
  }

  private forget(connection: Connection): void {
    this.open.get(connection)?.();
    this.open.delete(connection);
  }
}
