import { type Check, describe, HystrixDefinitionException } from '@hystrix-ts/core';
import { HystrixConfigException } from '../../config-exception.js';
import { LIMITS } from '../../limits.js';
import type { Broker } from '../broker.js';
import type { RedisConnection } from './connection.js';
import { decode, type Stored, VERSION, VERSION_FIELD } from './format.js';

const VARIABLE = 'HYSTRIX_REDIS_PREFIX';
const MOST_ATTEMPTS = 100;

/** The message leaves the prefix out, in case it is a misplaced URL. */
export const aPrefix: Check<string> = (written, option, owner) => {
  if (typeof written === 'string' && /^[\w.:/{}-]{1,200}$/.test(written)) return written;
  throw new HystrixDefinitionException(
    `${owner}: ${option} must be 1 to 200 letters, digits or _ . : / { } -`,
  );
};

/** The text to store in each field. */
export type Writes = ReadonlyMap<string, string>;

export interface Written {
  readonly before: Stored;
  readonly count: number;
  /** How many instances were told. */
  readonly listeners: number;
}

/** The hash that holds a fleet's overrides, and the channel that announces its changes. */
export class Store {
  readonly name: string;
  readonly channel: string;
  /** What messages and `explain` call it. */
  readonly label: string;

  constructor(broker: Broker, given: string | undefined) {
    const prefix = given ?? aPrefix(process.env[VARIABLE] || 'hystrix', VARIABLE, 'The environment');
    this.name = `${prefix}:overrides`;
    // Channels span databases, and an operator who is in the wrong one must not hear that instances were told.
    this.channel = broker.database === 0 ? this.name : `${this.name}@${broker.database}`;
    this.label = `${broker.label}, ${this.name}`;
  }

  async read(redis: RedisConnection): Promise<Stored> {
    this.#checkSize((await redis.send<number>('HLEN', this.name)) - 1);
    const reply = await redis.send<string[]>('HGETALL', this.name);
    const hash = new Map<string, string>();
    for (let at = 0; at < reply.length; at += 2) hash.set(reply[at]!, reply[at + 1]!);
    const version = hash.get(VERSION_FIELD);
    if (hash.size > 0 && version !== VERSION) {
      const found = version === undefined ? 'has no version field' : `is in version ${describe(version)}`;
      this.#refuse(
        `The hash ${found}, but this release knows only ${VERSION}. Upgrade, or use another prefix.`,
      );
    }
    hash.delete(VERSION_FIELD);
    return decode(hash);
  }

  /** Stores and announces, all or nothing, what `decide` makes of the hash. One at a time on a connection. */
  async update(redis: RedisConnection, decide: (stored: Stored) => Writes): Promise<Written> {
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      await Promise.all([redis.send('UNWATCH'), redis.send('WATCH', this.name)]);
      const before = await this.read(redis);
      const writes = decide(before);
      if (writes.size === 0) return { before, count: 0, listeners: 0 };
      const commands = [
        ['MULTI'],
        ...this.#makeRoom(before, writes),
        ['HSET', this.name, VERSION_FIELD, VERSION, ...[...writes].flat()],
        ['PUBLISH', this.channel, 'changed'],
        ['EXEC'],
      ];
      const replies = await Promise.all(commands.map((command) => redis.send<number[] | null>(...command)));
      const listeners = replies.at(-1)?.at(-1);
      if (listeners !== undefined) return { before, count: writes.size, listeners };
    }
    return this.#refuse('Others kept changing the hash, so nothing was stored. Try again.');
  }

  /** The oldest records of removals go when the hash is full. */
  #makeRoom({ fields, overrides }: Stored, writes: Writes): string[][] {
    const size = new Set([...fields, ...writes.keys()]).size;
    if (size <= LIMITS.overrides) return [];
    const dropped = [...overrides]
      .filter(([key, { value }]) => value === null && !writes.has(key))
      .sort(([, a], [, b]) => a.time - b.time)
      .slice(0, size - LIMITS.overrides)
      .map(([key]) => key);
    this.#checkSize(size - dropped.length);
    return [['HDEL', this.name, ...dropped]];
  }

  #checkSize(size: number): void {
    if (size > LIMITS.overrides) this.#refuse(`The limit is ${LIMITS.overrides} overrides. Remove some.`);
  }

  #refuse(message: string): never {
    throw new HystrixConfigException(message, { file: this.label });
  }
}
