import { LIMITS } from '../../limits.js';
import { type Snapshot, snapshotOf } from '../../sources/live-source.js';
import type { Override, Stored } from './format.js';
import type { Writes } from './store.js';

/**
 * The latest that an instance has seen of each key. Redis may come back empty, or from an old snapshot or
 * replica, and that must neither close a circuit that an operator opened nor reopen one.
 */
export class Memory {
  readonly #latest = new Map<string, Override>();
  readonly #origin: string;

  constructor(origin: string) {
    this.#origin = origin;
  }

  /** Takes in whatever is not older than what it has, and gives the settings that result. */
  learn({ fields, overrides, faults }: Stored): Snapshot {
    // What a full hash lacks was removed, and its record dropped to make room.
    if (fields.size >= LIMITS.overrides) {
      for (const key of this.#latest.keys()) if (!fields.has(key)) this.#latest.delete(key);
    }
    for (const [key, override] of overrides) {
      if (override.time >= (this.#latest.get(key)?.time ?? -Infinity)) this.#latest.set(key, override);
    }
    const file = this.#origin;
    const inForce = [...this.#latest].flatMap(([key, { value }]) => (value === null ? [] : [{ key, value }]));
    return snapshotOf('redis', {
      settings: Object.fromEntries(inForce.map(({ key, value }) => [key, value])),
      origins: new Map(inForce.map(({ key }) => [key, file])),
      warnings: [...faults].map(([key, message]) => ({ key, file, line: undefined, message })),
    });
  }

  /**
   * What Redis has lost, as far as it has room. That includes removals, or an instance that missed one would bring
   * the override back. A field that cannot be read is left alone: a later release may have written it.
   */
  missingFrom({ fields, overrides }: Stored): Writes {
    const latest = [...this.#latest];
    const stale = latest.filter(([key, { time }]) => (overrides.get(key)?.time ?? Infinity) < time);
    const absent = latest
      .filter(([key]) => !fields.has(key))
      .sort(([, a], [, b]) => Number(a.value === null) - Number(b.value === null) || b.time - a.time)
      .slice(0, LIMITS.overrides - fields.size);
    return new Map([...stale, ...absent].map(([key, { text }]) => [key, text]));
  }
}
