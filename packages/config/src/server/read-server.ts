import { type Snapshot, snapshotOf } from '../sources/live-source.js';
import { createResolver } from '../sources/placeholders.js';
import type { Property } from '../sources/property.js';
import { toSettings } from '../sources/settings.js';
import { pathOf } from './address.js';
import { propertiesIn } from './answer.js';
import { download, Refusal } from './download.js';
import { type ConfigServerOptions, type ConfigServerUrls, queryOf, type ServerQuery } from './options.js';

const isNotFound = (failure: unknown): boolean => failure instanceof Refusal && failure.status === 404;

/** Asks each server in turn. The next label is tried only if a server said that it lacks this one. */
async function ask(query: ServerQuery, closed?: AbortSignal): Promise<Property[]> {
  let failures: unknown[] = [];
  for (const label of query.labels) {
    const path = pathOf(query.name, query.profiles, label);
    failures = [];
    for (const address of query.addresses) {
      try {
        return propertiesIn(await download(address, path, query.timeout, closed), address.base + path);
      } catch (failure) {
        failures.push(failure);
      }
    }
    if (!failures.some(isNotFound)) break;
  }
  throw failures.find((failure) => failure instanceof Refusal) ?? failures[0];
}

export interface ServerSnapshot extends Snapshot {
  /** Weakest first, with those that others override. */
  readonly properties: readonly Property[];
}

export async function readQuery(query: ServerQuery, closed?: AbortSignal): Promise<ServerSnapshot> {
  const properties = await ask(query, closed);
  const resolve = createResolver(properties, query.env, 'properties');
  return { ...snapshotOf('config-server', toSettings(properties, resolve)), properties };
}

/** Asks a config server once, and changes nothing. */
export async function readConfigServer(
  urls: ConfigServerUrls,
  options: ConfigServerOptions = {},
): Promise<ServerSnapshot> {
  return readQuery(queryOf(urls, options));
}
