import { type Layer, type PropertyValue, registry, resets, type SettingSource } from '@hystrix-ts/core';
import { formatPlace } from '../config-exception.js';
import { ignore, tell, warn } from '../support/listeners.js';
import { oneAtATime } from '../support/one-at-a-time.js';
import type { ConfigWarning, Reading } from './settings.js';

/** A source whose settings are in force. */
export interface ConfigSource {
  /** The last good settings. */
  readonly settings: Readonly<Record<string, PropertyValue>>;
  readonly warnings: readonly ConfigWarning[];
  /** Reads again, and gives the keys that changed. If it rejects, the last good settings stay. */
  refresh(): Promise<string[]>;
  /** Stops following the source. Its settings stay in force. */
  close(): Promise<void>;
}

export interface SourceOptions {
  /** Hears of each failure that is not thrown at the start. By default, each distinct one is a process warning. */
  onError?: ((error: Error) => void) | undefined;
  /** Hears of each misspelled or misplaced key, once. By default, it is a process warning. */
  onWarning?: ((warning: ConfigWarning) => void) | undefined;
  /** Hears which keys changed, after the start. */
  onChange?: ((keys: string[]) => void) | undefined;
}

/** All that a source says at one moment. */
export interface Snapshot extends Pick<Reading, 'settings' | 'warnings'> {
  readonly layers: readonly Layer[];
}

export interface SourceDriver {
  /** A source takes the place of an earlier one of the same name, once it has settings. */
  readonly name?: string;
  read(): Snapshot | Promise<Snapshot>;
  close?(): void | Promise<void>;
}

export function layerOf(source: SettingSource, { settings, origins }: Reading): Layer {
  return { source, values: new Map(Object.entries(settings)), origins };
}

export function snapshotOf(source: SettingSource, reading: Reading): Snapshot {
  return { settings: reading.settings, warnings: reading.warnings, layers: [layerOf(source, reading)] };
}

const MOST_ERRORS_REMEMBERED = 100;
const open = new Set<LiveSource>();
const named = new Map<string, LiveSource>();

// A source that outlived a reset would bring one test's settings into the next.
resets.on(() => {
  named.clear();
  for (const source of open) source.close().catch(ignore);
});

/** Keeps one source's layers in the engine. It has none until the first `apply` or `refresh`. */
export class LiveSource implements ConfigSource {
  #current: Snapshot | undefined;
  /** Each layer's owner in the engine. */
  #owners: object[] = [];
  #hasFailed = false;
  readonly #reported = new Set<string>();
  readonly #driver: SourceDriver;
  readonly #options: SourceOptions;

  constructor(driver: SourceDriver, options: SourceOptions = {}) {
    this.#driver = driver;
    this.#options = options;
    open.add(this);
  }

  get settings(): Readonly<Record<string, PropertyValue>> {
    return this.#current?.settings ?? {};
  }

  get warnings(): readonly ConfigWarning[] {
    return this.#current?.warnings ?? [];
  }

  readonly refresh = oneAtATime(async (): Promise<string[]> => {
    try {
      return open.has(this) ? this.apply(await this.#driver.read()) : [];
    } catch (error) {
      this.report(error);
      throw error;
    }
  });

  /** Puts a snapshot in force, and gives the keys that changed. */
  apply(next: Snapshot): string[] {
    if (!open.has(this)) return [];
    const isFirst = this.#current === undefined;
    const { settings, warnings } = this;
    this.#current = next;
    this.#reported.clear();
    if (isFirst) this.#succeedNamesake();
    // Strongest first, so that a weaker layer's value is never in force in between.
    for (let index = next.layers.length - 1; index >= 0; index--) {
      registry.setLayer((this.#owners[index] ??= {}), next.layers[index]);
    }

    const { onWarning = (warning) => warn(`${formatPlace(warning)}: ${warning.message}`), onChange } =
      this.#options;
    const known = new Set(warnings.map(({ key, file }) => `${file}:${key}`));
    for (const warning of next.warnings)
      if (!known.has(`${warning.file}:${warning.key}`)) tell(onWarning, warning);

    const keys = new Set([...Object.keys(settings), ...Object.keys(next.settings)]);
    const changed = [...keys].filter((key) => settings[key] !== next.settings[key]).sort();
    const isAfterStart = !isFirst || this.#hasFailed;
    if (isAfterStart && changed.length > 0 && onChange !== undefined) tell(onChange, [...changed]);
    return changed;
  }

  /** Tells `onError`, or else warns once for each distinct failure since the last success. */
  report(failure: unknown): void {
    if (!open.has(this)) return;
    this.#hasFailed = true;
    const error = failure instanceof Error ? failure : new Error(String(failure));
    if (this.#options.onError !== undefined) return tell(this.#options.onError, error);
    if (this.#reported.has(error.message) || this.#reported.size >= MOST_ERRORS_REMEMBERED) return;
    this.#reported.add(error.message);
    warn(`${error.message} The last good settings stay in force.`);
  }

  async close(): Promise<void> {
    if (open.delete(this)) await this.#driver.close?.();
  }

  #succeedNamesake(): void {
    const { name } = this.#driver;
    if (name === undefined) return;
    const earlier = named.get(name);
    named.set(name, this);
    if (earlier === undefined) return;
    this.#owners = earlier.#owners;
    earlier.close().catch(ignore);
  }
}

async function refreshAll(): Promise<string[]> {
  const refreshes = [...open].map((source) => source.refresh());
  await Promise.allSettled(refreshes);
  return [...new Set((await Promise.all(refreshes)).flat())].sort();
}

/**
 * Refreshes every open source, and gives the keys that changed. If one fails, the others still refresh, and then
 * it rejects. Each source reports its own failure, so it is safe not to await this.
 */
export function refreshConfig(): Promise<string[]> {
  const refresh = refreshAll();
  refresh.catch(ignore);
  return refresh;
}
