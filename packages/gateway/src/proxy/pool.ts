import type { Socket } from 'node:net';
import { Client } from 'undici';
import type { ConnectionOptions, Connector } from './connector.js';
import { dropInterimAnswers } from './interim-answers.js';

/** One socket to an upstream, which carries one request at a time. */
export class Connection {
  readonly client: Client;
  /** Whether its socket has carried an answer before, and so may have been closed by the upstream since. */
  isReused = false;
  /** To be called as a request sets out. */
  expectHead: () => void = () => {};
  private connecting: Socket | undefined = undefined;

  constructor(
    private readonly pool: Pool,
    connector: Connector,
    { idleTimeout, maxHeaderSize }: ConnectionOptions,
  ) {
    this.client = new Client(pool.url, {
      connect: (target, callback) => {
        this.isReused = false;
        this.connecting = connector(target, (...outcome) => {
          this.connecting = undefined;
          callback(...outcome);
        });
        this.expectHead = dropInterimAnswers(this.connecting);
      },
      // A stream of events may rightly be silent for hours.
      bodyTimeout: 0,
      ...(idleTimeout && { keepAliveTimeout: idleTimeout, keepAliveMaxTimeout: idleTimeout }),
      ...(maxHeaderSize && { maxHeaderSize }),
    });
    this.client.on('disconnect', () => pool.discardIfIdle(this));
  }

  release(): void {
    this.isReused = true;
    this.pool.putBack(this);
  }

  discard(): Promise<void> {
    this.pool.forget(this);
    this.connecting?.destroy(new Error('The connection is no longer wanted.'));
    return this.client.destroy();
  }
}

/**
 * The connections to one origin. undici's own pool looks through every busy connection for each request, never
 * shrinks, and cannot tell a request whether its connection was an old one.
 */
export class Pool {
  readonly url: URL;
  private readonly all = new Set<Connection>();
  /** The last one back goes out first, so that those a burst left behind time out. */
  private readonly idle: Connection[] = [];

  constructor(
    origin: string,
    private readonly connector: Connector,
    private readonly options: ConnectionOptions,
    private readonly onEmpty: () => void,
  ) {
    this.url = new URL(new URL(origin.replace(/^ws/i, 'http')).origin);
  }

  take(): Connection {
    return this.idle.pop() ?? this.open();
  }

  open(): Connection {
    const connection = new Connection(this, this.connector, this.options);
    this.all.add(connection);
    return connection;
  }

  putBack(connection: Connection): void {
    this.idle.push(connection);
  }

  discardIfIdle(connection: Connection): void {
    const index = this.idle.indexOf(connection);
    if (index >= 0) void this.idle.splice(index, 1)[0]!.discard();
  }

  forget(connection: Connection): void {
    if (this.all.delete(connection) && this.all.size === 0) this.onEmpty();
  }

  async close(): Promise<void> {
    this.idle.length = 0;
    await Promise.all([...this.all].map((connection) => connection.discard()));
  }
}
