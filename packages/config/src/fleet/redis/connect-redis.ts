import { isDeepStrictEqual } from 'node:util';
import { checkOptions } from '@hystrix-ts/core';
import { HystrixConfigException } from '../../config-exception.js';
import {
  type ConfigSource,
  LiveSource,
  type Snapshot,
  type SourceOptions,
} from '../../sources/live-source.js';
import { LISTENER_CHECKS } from '../../sources/option-checks.js';
import { oneAtATime } from '../../support/one-at-a-time.js';
import { Broker } from '../broker.js';
import type { Line } from '../line.js';
import { Link, LINK_CHECKS, type LinkOptions } from '../link.js';
import { type OpenRedis, type RedisConnection, redisOpener } from './connection.js';
import { Memory } from './memory.js';
import { aPrefix, Store } from './store.js';

export interface RedisOptions extends LinkOptions, SourceOptions {
  /** Instances with the same prefix share their overrides. Defaults to `HYSTRIX_REDIS_PREFIX`, then `hystrix`. */
  prefix?: string | undefined;
}

const OWNER = 'connectRedis';
const CHECKS = { ...LINK_CHECKS, ...LISTENER_CHECKS, prefix: aPrefix };

interface Session {
  readonly commands: RedisConnection;
  readonly subscriber: RedisConnection;
}

/** Keeps the engine in step with a store. An announcement says only that it is time to read. */
class Follower {
  readonly source: LiveSource;
  readonly link: Link<Session>;
  readonly #store: Store;
  readonly #memory: Memory;
  /** At the start and after a problem, the source must hear of a good read even if nothing changed. */
  #isSettled = false;
  #lastProblem: string | undefined;

  constructor(broker: Broker, store: Store, openRedis: OpenRedis, options: RedisOptions) {
    this.#store = store;
    this.#memory = new Memory(store.label);
    const read = async (): Promise<Snapshot> =>
      this.#memory.learn(await store.read(this.link.session.commands));
    const open = async (line: Line): Promise<Session> => {
      const [commands, subscriber] = await Promise.all([openRedis(line), openRedis(line)]);
      await subscriber.subscribe(store.channel, () => void this.#sync());
      return { commands, subscriber };
    };
    this.source = new LiveSource({ name: store.label, read, close: () => this.link.close() }, options);
    this.link = new Link(
      broker,
      {
        open,
        // Reading at each heartbeat also finds a change that nobody announced, such as a flush.
        check: ({ subscriber }) => Promise.all([subscriber.send('PING'), this.#sync()]),
        catchUp: () => this.#sync(),
        report: (failure) => this.#report(failure),
      },
      options,
    );
  }

  readonly #sync = oneAtATime(async () => {
    try {
      await this.#readAndRestore(this.link.session.commands);
      this.#lastProblem = undefined;
    } catch (problem) {
      // The link tells of its own failures.
      if (this.link.isUp) this.#report(problem as Error);
    }
  });

  async #readAndRestore(redis: RedisConnection): Promise<void> {
    const stored = await this.#store.read(redis);
    const snapshot = this.#memory.learn(stored);
    const { settings, warnings } = this.source;
    const isSame = isDeepStrictEqual([snapshot.settings, snapshot.warnings], [settings, warnings]);
    if (!isSame || !this.#isSettled) this.source.apply(snapshot);
    this.#isSettled = true;
    if (this.#memory.missingFrom(stored).size === 0) return;
    const { count } = await this.#store.update(redis, (current) => this.#memory.missingFrom(current));
    if (count === 0) return;
    const message = `Redis had lost ${count} of the overrides, and this instance wrote them back.`;
    this.#report(new HystrixConfigException(message, { file: this.#store.label }));
  }

  #report(problem: Error): void {
    if (problem.message === this.#lastProblem) return;
    this.#lastProblem = problem.message;
    this.#isSettled = false;
    this.source.report(problem);
  }
}

/**
 * Puts a fleet's overrides in force, above every other source, and follows them. It resolves after the first
 * attempt, even if that failed, and after any failure keeps trying in the background.
 */
export async function connectRedis(url: string | URL, options: RedisOptions = {}): Promise<ConfigSource> {
  const broker = new Broker('Redis', url);
  const { prefix } = checkOptions(options, CHECKS, OWNER);
  const store = new Store(broker, prefix);
  const { source, link } = new Follower(broker, store, redisOpener(OWNER), options);
  await link.started;
  return source;
}
