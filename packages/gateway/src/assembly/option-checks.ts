import { resolve } from 'node:path';
import { aNameList, anEnvironment, type Environment, pathsOf } from '@hystrix-ts/config';
import {
  aBoolean,
  aFunction,
  aName,
  type Check,
  checkOptions,
  describe,
  HystrixDefinitionException,
  isObject,
  refuseOption,
} from '@hystrix-ts/core';
import type { FileOptions } from '../loading/files.js';
import { isRedisUrl, REDIS_URL_SHAPE } from '../loading/redis.js';
import type { GatewayExtensions, GatewayOptions } from './options.js';

export type AnyOptions = GatewayOptions<string, string>;

export interface CheckedOptions extends Omit<AnyOptions, 'file' | 'profiles' | 'env'> {
  readonly files: FileOptions;
  readonly extensions: GatewayExtensions;
  readonly redis?: string | false | undefined;
}

function a<Value>(expected: string, holds: (written: unknown) => boolean): Check<Value> {
  return (written, option, owner) =>
    holds(written) ? (written as Value) : refuseOption(written, option, owner, expected);
}

const isMap = (written: unknown): written is Record<string, unknown> =>
  typeof written === 'object' && written !== null && !(Symbol.iterator in written);
const member = (written: unknown, name: string): unknown => isObject(written) && Reflect.get(written, name);
const hasMethod = (written: unknown, name: string): boolean => typeof member(written, name) === 'function';

const aList = a<unknown[]>('a list', Array.isArray);
const aMap = a<Record<string, unknown>>('an object', isMap);

export const aPort = a<number>(
  'a whole number from 0 to 65535',
  (written) => Number.isInteger(written) && (written as number) >= 0 && (written as number) <= 65_535,
);

export const aGrace = a<number>(
  'from 0 to 2147483647 milliseconds',
  (written) => typeof written === 'number' && written >= 0 && written < 2 ** 31,
);

function each(container: Check<object>, item: Check<unknown>): Check<unknown> {
  return (written, option, owner) => {
    for (const [name, value] of Object.entries(container(written, option, owner)!))
      item(value, `${option}[${Array.isArray(written) ? name : describe(name)}]`, owner);
    return written;
  };
}

const aFactory = a(
  'a function, or { shortcut, create }',
  (written) =>
    typeof written === 'function' ||
    (hasMethod(written, 'create') && Array.isArray(member(written, 'shortcut'))),
);

const byPath = a<object>(
  "an object whose keys are paths, such as '/fallback'",
  (written) => isMap(written) && Object.keys(written).every((path) => path.startsWith('/')),
);

const EXTENSION_CHECKS = {
  predicates: each(aMap, aFactory),
  filters: each(aMap, aFactory),
  keyResolvers: each(aMap, aFunction),
  bodyRewriters: each(aMap, aFunction),
  saveSession: aFunction,
  globalFilters: each(
    aList,
    a(
      'a function, or { order, filter }',
      (written) =>
        typeof written === 'function' ||
        (hasMethod(written, 'filter') && typeof member(written, 'order') === 'number'),
    ),
  ),
  handlers: each(byPath, aFunction),
  discovery: a("an object with the method 'instances'", (written) => hasMethod(written, 'instances')),
};

export function checkExtensions(written: unknown, owner: string): GatewayExtensions {
  return checkOptions(written, EXTENSION_CHECKS, owner) as GatewayExtensions;
}

const aRedisUrl: Check<string | false> = (written, option, owner) => {
  if (written === false) return false;
  if (isRedisUrl(String(written))) return String(written);
  throw new HystrixDefinitionException(`${owner}: ${option} ${REDIS_URL_SHAPE}`);
};

const CHECKS = {
  routes: aList,
  defaultFilters: aList,
  settings: aMap,
  extensions: (written, option, owner) =>
    checkExtensions(aMap(written, option, owner), `${owner}'s ${option}`),
  // The working directory may change before the next read.
  file: (written) => pathsOf(written as string).map((path) => resolve(path)),
  profiles: aNameList,
  env: anEnvironment,
  watch: aBoolean,
  redis: aRedisUrl,
  management: (written, option, owner) =>
    checkOptions(aMap(written, option, owner), { port: aPort, host: aName }, `${owner}'s ${option}`),
  onError: aFunction,
  onWarning: aFunction,
  onReload: aFunction,
} satisfies Record<keyof AnyOptions, Check<unknown>>;

export function checkGatewayOptions(written: unknown): CheckedOptions {
  const { file: paths = [], profiles, env, ...rest } = checkOptions(written, CHECKS, 'createGateway');
  if (paths.length === 0 && rest.routes === undefined)
    throw new HystrixDefinitionException("createGateway: give it 'routes', a 'file', or both.");
  const files = { paths, profiles, env: env ?? (process.env as Environment) };
  return { extensions: {}, ...rest, files } as CheckedOptions;
}
