// What the `hystrix` command does to a fleet's overrides.
import {
  checkOptions,
  describe,
  formatKey,
  parseKey,
  parseSettings,
  type PropertyValue,
  type Settings,
} from '@hystrix-ts/core';
import { HystrixConfigException } from '../../config-exception.js';
import { LIMITS } from '../../limits.js';
import type { Snapshot } from '../../sources/live-source.js';
import { aDuration } from '../../sources/option-checks.js';
import { Broker } from '../broker.js';
import { withLine } from '../line.js';
import { type RedisConnection, redisOpener } from './connection.js';
import { encode } from './format.js';
import { Memory } from './memory.js';
import { aPrefix, Store } from './store.js';

export interface RedisTarget {
  readonly url: string;
  readonly prefix?: string | undefined;
  readonly timeout?: number | undefined;
}

export interface OverrideChange {
  readonly key: string;
  /** `null` is no override. */
  readonly value: PropertyValue | null;
  readonly previous: PropertyValue | null;
}

export interface ChangeReport {
  readonly changes: readonly OverrideChange[];
  /** How many instances were told. */
  readonly listeners: number;
  /** Where the overrides are, without secrets. */
  readonly store: string;
}

export interface OverrideList extends Snapshot {
  /** When each setting was written, in milliseconds. */
  readonly times: ReadonlyMap<string, number>;
  readonly store: string;
}

/** `forceOpen`, then `forceClosed`. Both are written, so that a weaker source's flag cannot undo the command. */
const FORCING = { open: [true, false], close: [false, true], auto: [null, null] } as const;

export type CircuitMode = keyof typeof FORCING;

const OWNER = 'The Redis store';

function withStore<Result>(
  { url, ...options }: RedisTarget,
  task: (store: Store, redis: RedisConnection) => Promise<Result>,
): Promise<Result> {
  const broker = new Broker('Redis', url);
  const { prefix, timeout } = checkOptions(options, { prefix: aPrefix, timeout: aDuration }, OWNER);
  const open = redisOpener(OWNER);
  return withLine(broker, timeout, async (line) => task(new Store(broker, prefix), await open(line)));
}

function checkText(text: string): void {
  if (text.length > LIMITS.keyLength)
    throw new HystrixConfigException(`A key or value may have at most ${LIMITS.keyLength} characters.`);
  if (/:\/\/.*@/.test(text)) throw new HystrixConfigException('A URL with a password is no key or value.');
  if (/\p{Cc}/u.test(text)) throw new HystrixConfigException(`${describe(text)} has a control character.`);
}

/** The nearest key to `getUser.timeout` would be the default's, and that would reach every command. */
function refuseShortKey(written: string): void {
  if (/^hys/i.test(written) || parseKey(`hystrix.${written}`) !== undefined) return;
  const meant = parseKey(`hystrix.command.${written}`) ?? parseKey(`hystrix.threadpool.${written}`);
  const cure =
    meant === undefined
      ? 'A key looks like hystrix.command.getUser.timeout.'
      : `Did you mean ${describe(formatKey(meant))}?`;
  throw new HystrixConfigException(`There is no setting ${describe(written)}. ${cure}`);
}

/** Checks the settings, then stores and announces them, all or nothing. `null` removes an override. */
export async function changeOverrides(target: RedisTarget, settings: Settings): Promise<ChangeReport> {
  Object.keys(settings).forEach(refuseShortKey);
  const values = [...parseSettings(settings)];
  values.flat().map(String).forEach(checkText);
  return withStore(target, async (store, redis) => {
    // One clock orders all writes, whatever the operators' own clocks say.
    const [seconds, microseconds] = await redis.send<[string, string]>('TIME');
    const now = Number(seconds) * 1000 + Math.floor(Number(microseconds) / 1000);
    const { before, listeners } = await store.update(redis, ({ overrides }) => {
      const timeFor = (key: string): number => Math.max(now, (overrides.get(key)?.time ?? 0) + 1);
      return new Map(values.map(([key, value]) => [key, encode(value, timeFor(key))]));
    });
    const previous = (key: string): PropertyValue | null => before.overrides.get(key)?.value ?? null;
    const changes = values.map(([key, value]) => ({ key, value, previous: previous(key) }));
    return { changes, listeners, store: store.label };
  });
}

export async function forceCircuit(
  target: RedisTarget,
  key: string,
  mode: CircuitMode,
): Promise<ChangeReport> {
  const flag = (name: string): string => `hystrix.command.${key}.circuitBreaker.${name}`;
  if (parseKey(flag('forceOpen'))?.target !== key || /^hystrix\.command\./i.test(key)) {
    throw new HystrixConfigException(
      `Expected a command's key, such as getUser or UserService.getUser, but got ${describe(key)}.`,
    );
  }
  const [isOpen, isClosed] = FORCING[mode];
  return changeOverrides(target, { [flag('forceOpen')]: isOpen, [flag('forceClosed')]: isClosed });
}

/** Reads once, and changes nothing. */
export async function readOverrides(target: RedisTarget): Promise<OverrideList> {
  return withStore(target, async (store, redis) => {
    const stored = await store.read(redis);
    const times = new Map([...stored.overrides].map(([key, { time }]) => [key, time]));
    return { ...new Memory(store.label).learn(stored), times, store: store.label };
  });
}
