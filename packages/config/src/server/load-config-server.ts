import { type ConfigSource, LiveSource, type Snapshot } from '../sources/live-source.js';
import { type ConfigServerOptions, type ConfigServerUrls, queryOf } from './options.js';
import { readQuery } from './read-server.js';

/** In milliseconds. docs/config-server.md states them. */
const FIRST_RETRY = 1000;
const SLOWEST_RETRY = 30_000;

/** Between half and all of a doubling delay, so that a fleet does not come back all at once. */
function retryDelay(failures: number): number {
  return Math.min(FIRST_RETRY * 2 ** (failures - 1), SLOWEST_RETRY) * (1 - Math.random() / 2);
}

/**
 * Puts a Spring Cloud Config Server's settings in force. It resolves after the first read, even if that failed,
 * and after any failure keeps trying in the background.
 */
export async function loadConfigServer(
  urls: ConfigServerUrls,
  options: ConfigServerOptions = {},
): Promise<ConfigSource> {
  const query = queryOf(urls, options);
  const { pollInterval = Infinity, failFast = false } = options;
  const closing = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  let failures = 0;

  function planNextRead(): void {
    const delay = Math.min(pollInterval, failures > 0 ? retryDelay(failures) : Infinity);
    if (delay === Infinity || closing.signal.aborted) return;
    timer = setTimeout(() => void source.refresh(), delay).unref();
  }

  async function read(): Promise<Snapshot> {
    clearTimeout(timer);
    try {
      const snapshot = await readQuery(query, closing.signal);
      failures = 0;
      return snapshot;
    } catch (error) {
      failures++;
      throw error;
    } finally {
      planNextRead();
    }
  }

  function close(): void {
    clearTimeout(timer);
    closing.abort();
  }

  const required = failFast ? await readQuery(query) : undefined;
  const name = JSON.stringify({ servers: query.addresses.map(({ base }) => base), name: query.name });
  const source = new LiveSource({ name, read, close }, options);
  if (required === undefined) {
    await Promise.allSettled([source.refresh()]);
  } else {
    source.apply(required);
    planNextRead();
  }
  return source;
}
