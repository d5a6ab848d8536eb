import { requirePeer } from '@hystrix-ts/core';
import { Broker } from '../broker.js';
import type { Line } from '../line.js';
import { Link, type LinkOptions } from '../link.js';

/** What is used of the `redis` package, alike in its versions 4 to 6. */
interface Client {
  on(event: 'error', listener: (error: unknown) => void): unknown;
  unref(): void;
  connect(): Promise<unknown>;
  sendCommand(command: string[]): Promise<unknown>;
  subscribe(channel: string, listener: () => void): Promise<unknown>;
}

interface ClientPackage {
  /** Only later versions export it. */
  readonly RedisClient?: new (options: object) => Client;
  readonly createClient: (options: object) => Client;
}

export interface RedisConnection {
  /** Gives the reply as RESP2 has it. Commands that are sent in one tick reach Redis together, in order. */
  send<Reply = unknown>(...command: string[]): Promise<Reply>;
  /** From then on, the connection is good only for `PING`. */
  subscribe(channel: string, listener: () => void): Promise<unknown>;
}

export type OpenRedis = (line: Line) => Promise<RedisConnection>;

/** Loads the client, or throws an error that names it. */
export function redisOpener(user: string): OpenRedis {
  // Both the rest of the package and `createClient`, which builds a method for every command, are slow to start.
  const { RedisClient, createClient } = requirePeer<ClientPackage>('redis', user, '@redis/client');
  return async (line) => {
    const { broker, signal } = line;
    signal.throwIfAborted();
    // The line does the timing and the link the reconnecting: the client's timers would keep the process alive.
    const socket = { signal, servername: broker.servername, reconnectStrategy: false, connectTimeout: 0 };
    const options = { url: broker.url, RESP: 2, socket };
    const client = RedisClient === undefined ? createClient(options) : new RedisClient(options);
    client.on('error', line.end);
    client.unref();
    await line.ask(() => client.connect());
    return {
      send: <Reply>(...command: string[]) => line.ask(() => client.sendCommand(command) as Promise<Reply>),
      subscribe: (channel, listener) => line.ask(() => client.subscribe(channel, listener)),
    };
  };
}

export interface RedisLinkOptions extends LinkOptions {
  /** Hears of each distinct failure of the connection, once in an outage. It must not throw. */
  onError(failure: Error): void;
}

/**
 * A connection that mends itself and never keeps the process alive: `link.session.send('GET', key)`. While Redis
 * is down, `isUp` is false and `session` throws at once. `user` is what needs the client, should it be missing.
 */
export function linkToRedis(
  url: string | URL,
  user: string,
  options: RedisLinkOptions,
): Link<RedisConnection> {
  const broker = new Broker('Redis', url);
  const check = (redis: RedisConnection): Promise<unknown> => redis.send('PING');
  return new Link(broker, { open: redisOpener(user), check, report: options.onError }, options);
}
