import { types } from 'node:util';
import { exactKey, isOwnKey } from '../cache/exact-key.js';
import { describe } from '../support/describe.js';
import { batchSizes } from './batch-sizes.js';

interface Waiter {
  readonly key: unknown;
  readonly promise: Promise<unknown>;
  readonly resolve: (value: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/** Keys are duplicates as they would be in the cache. One that cannot be compared by content is its own. */
function comparable(key: unknown): unknown {
  try {
    return isOwnKey(key) ? key : exactKey([key]);
  } catch {
    return key;
  }
}

function isError(row: unknown): boolean {
  return typeof row === 'object' && (row instanceof Error || types.isNativeError(row));
}

/** The distinct keys of some calls, in call order, each with those who wait for its row. */
export class Batch {
  /** Calls, duplicates included. */
  requests = 0;
  private readonly waiters = new Map<unknown, Waiter>();

  constructor(private readonly label: string) {}

  get size(): number {
    return this.waiters.size;
  }

  add(key: unknown): Promise<unknown> {
    this.requests++;
    const id = comparable(key);
    const known = this.waiters.get(id);
    if (known !== undefined) return known.promise;
    let resolve!: Waiter['resolve'];
    let reject!: Waiter['reject'];
    const promise = new Promise((onValue, onError) => {
      resolve = onValue;
      reject = onError;
    });
    this.waiters.set(id, { key, promise, resolve, reject });
    return promise;
  }

  /** However `load` fails, every waiter hears of it. */
  send(load: (keys: unknown[]) => unknown): void {
    const waiters = [...this.waiters.values()];
    const keys = waiters.map(({ key }) => key);
    batchSizes.set(keys, keys.length);
    new Promise((resolve) => resolve(load(keys)))
      .then((rows) => this.hand(rows, waiters))
      .catch((error: unknown) => waiters.forEach(({ reject }) => reject(error)));
  }

  private hand(rows: unknown, waiters: readonly Waiter[]): void {
    const isMap = types.isMap(rows);
    if (!isMap && !(Array.isArray(rows) && rows.length === waiters.length)) {
      const given = Array.isArray(rows) ? `${rows.length} rows` : describe(rows);
      throw new TypeError(
        `The batch method of ${this.label} was given ${waiters.length} keys and returned ${given}. ` +
          'Return an array with one row for each key, in order, or a Map by key.',
      );
    }
    waiters.forEach(({ key, resolve, reject }, index) => {
      const row: unknown = isMap ? rows.get(key) : (rows as unknown[])[index];
      if (isError(row)) reject(row);
      else resolve(row);
    });
  }
}
