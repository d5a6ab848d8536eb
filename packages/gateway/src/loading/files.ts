import {
  type Environment,
  type FileSnapshot,
  isOurs,
  type Property,
  readSnapshot,
  relaxed,
  variableFor,
} from '@hystrix-ts/config';
import { INSTANCES } from './instances.js';
import { REDIS_KEYS, REDIS_PREFIXES } from './redis.js';
import { PREFIX } from './sections.js';
import { Setting } from './setting.js';

export interface FileOptions {
  readonly paths: readonly string[];
  readonly profiles: readonly string[] | undefined;
  readonly env: Environment;
}

export interface Files {
  /** `undefined` for a gateway that has no file. */
  readonly snapshot: FileSnapshot | undefined;
  readonly root: Setting;
}

/** What differs from one machine to the next, and so is also read from variables such as `SERVER_PORT`. */
const FROM_ENVIRONMENT = [
  ...['server', 'management.server'].flatMap((start) => [`${start}.port`, `${start}.address`]),
  ...REDIS_PREFIXES.flatMap((prefix) => REDIS_KEYS.map((key) => `${prefix}.${key}`)),
];

const READ = [PREFIX, INSTANCES, 'resilience4j', ...FROM_ENVIRONMENT].map((key) => `${relaxed(key)}.`);

/** Whether a key is the gateway's or the engine's, or stands above one that is. */
export function matters(key: string): boolean {
  const start = `${relaxed(key).replace(/\s/g, '')}.`;
  return isOurs(key) || READ.some((read) => start.startsWith(read) || read.startsWith(start));
}

function variablesIn(env: Environment): Property[] {
  return FROM_ENVIRONMENT.flatMap((key) => {
    const variable = variableFor(key, env);
    return variable && env[variable]
      ? { key, value: env[variable], file: `environment variable ${variable}` }
      : [];
  });
}

/** Throws a `HystrixConfigException` for a file that cannot be read, or a bad `hystrix.*` value. */
export function readFiles({ paths, profiles, env }: FileOptions): Files {
  if (paths.length === 0) return { snapshot: undefined, root: Setting.fromCode('', {}) };
  const snapshot = readSnapshot(paths, { profiles, env }, matters);
  const { properties, resolve } = snapshot.files;
  const variables = variablesIn(env);
  const valueOf = (property: Property): string =>
    variables.includes(property) ? property.value : resolve(property);
  return {
    snapshot,
    root: Setting.fromProperties([...properties, ...variables], valueOf, { file: paths[0]! }),
  };
}
