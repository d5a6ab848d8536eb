import { aBoolean, aName, type Check, checkOptions, HystrixDefinitionException } from '@hystrix-ts/core';
import { aDuration, aNameList, anEnvironment, LISTENER_CHECKS } from '../sources/option-checks.js';
import type { SourceOptions } from '../sources/live-source.js';
import { type Environment, splitNames } from '../sources/property.js';
import { type Address, addressesOf } from './address.js';

/** One server, or several to try in order. Each URL may hold a user and password. */
export type ConfigServerUrls = string | URL | readonly (string | URL)[];

export interface ConfigServerOptions extends SourceOptions {
  /** The application's name. Defaults to `SPRING_APPLICATION_NAME`, then `application`. */
  name?: string | undefined;
  /** A later one wins. Defaults to `SPRING_PROFILES_ACTIVE`, then `default`. */
  profiles?: string | readonly string[] | undefined;
  /** A branch, tag or commit. Of several, the first that the server has is used. */
  label?: string | readonly string[] | undefined;
  /** Wins over the URL's. */
  username?: string | undefined;
  /** Wins over the URL's. */
  password?: string | undefined;
  /** For each request with its whole answer, in milliseconds. Defaults to 5,000. */
  timeout?: number | undefined;
  /** Reads again this many milliseconds after each read. By default, only a refresh does. */
  pollInterval?: number | undefined;
  /** Rejects if the first read fails. By default, the program starts without the server and keeps trying. */
  failFast?: boolean | undefined;
  /** The variables for placeholders and defaults. Defaults to `process.env`. */
  env?: Environment | undefined;
}

/** What to ask for, and of whom. */
export interface ServerQuery {
  readonly addresses: readonly Address[];
  readonly name: string;
  readonly profiles: string;
  /** An empty one leaves the choice to the server. */
  readonly labels: readonly string[];
  readonly timeout: number;
  readonly env: Environment;
}

const DEFAULT_TIMEOUT = 5000;

const aSecret: Check<string> = (written, option, owner) => {
  if (typeof written === 'string') return written;
  throw new HystrixDefinitionException(`${owner}: ${option} must be a string.`);
};

const CHECKS = {
  name: aName,
  profiles: aNameList,
  label: aNameList,
  username: aSecret,
  password: aSecret,
  timeout: aDuration,
  pollInterval: aDuration,
  failFast: aBoolean,
  env: anEnvironment,
  ...LISTENER_CHECKS,
};

export function queryOf(urls: ConfigServerUrls, options: ConfigServerOptions): ServerQuery {
  // Arguments in the wrong order would otherwise put the URL in a message.
  const addresses = addressesOf(urls, { ...options });
  const checked = checkOptions(options, CHECKS, 'The config server');
  const { env = process.env, timeout = DEFAULT_TIMEOUT } = checked;
  return {
    addresses,
    name: checked.name ?? (env.SPRING_APPLICATION_NAME || 'application'),
    profiles: (checked.profiles ?? splitNames(env.SPRING_PROFILES_ACTIVE ?? '')).join() || 'default',
    labels: checked.label ?? [''],
    timeout,
    env,
  };
}
