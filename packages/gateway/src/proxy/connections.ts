import { type ConnectionOptions, type Connector, connectorFor } from './connector.js';
import { type Connection, Pool } from './pool.js';

export type { ConnectionOptions };

/** A pool for each origin that is in use, all with the same options. */
export class Upstreams {
  private readonly pools = new Map<string, Pool>();
  private readonly connector: Connector;
  private isClosed = false;

  constructor(private readonly options: ConnectionOptions) {
    this.connector = connectorFor(options);
  }

  /** A connection for one request. Its taker releases or discards it. */
  connectionTo(origin: string, mustBeNew: boolean): Connection {
    if (this.isClosed) throw new Error('The gateway is closed.');
    let pool = this.pools.get(origin);
    if (pool === undefined) {
      pool = new Pool(origin, this.connector, this.options, () => this.pools.delete(origin));
      this.pools.set(origin, pool);
    }
    return mustBeNew ? pool.open() : pool.take();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(Array.from(this.pools.values(), (pool) => pool.close()));
  }
}

/** The gateway's connections to its upstreams. They outlast a reload of the routes. */
export class Connections {
  private readonly byOptions = new Map<string, Upstreams>();

  dispatcherFor(options: ConnectionOptions): Upstreams {
    const key = JSON.stringify(Object.entries(options).sort());
    if (!this.byOptions.has(key)) this.byOptions.set(key, new Upstreams(options));
    return this.byOptions.get(key)!;
  }

  async close(): Promise<void> {
    await Promise.all(Array.from(this.byOptions.values(), (upstreams) => upstreams.close()));
  }
}
