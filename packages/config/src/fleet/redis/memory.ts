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
  learn({ overrides, faults }: Stored): Snapshot {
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

  /** What Redis has lost. A field that cannot be read is left alone: a later release may have written it. */
  missingFrom({ fields, overrides }: Stored): Writes {
    const isLost = ([key, { value, time }]: [string, Override]): boolean =>
      fields.has(key) ? (overrides.get(key)?.time ?? Infinity) < time : value !== null;
    return new Map([...this.#latest].filter(isLost).map(([key, { text }]) => [key, text]));
  }
}
