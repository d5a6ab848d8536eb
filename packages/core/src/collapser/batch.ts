import { types } from 'node:util';
import type { BatchWatch } from '../registry/watcher.js';
import { isObservable } from '../streams/kinds.js';
import { Lifetime, pour } from '../streams/source.js';
import { describe } from '../support/describe.js';
import { batchSizes } from './batch-sizes.js';
import { DistinctKeys, valuesAt } from './distinct-keys.js';

type Resolve = (outcome: unknown) => void;

/** Only an object of another realm, as Node's own errors are under Jest, needs the slow test. */
function isError(row: unknown): boolean {
  if (typeof row !== 'object') return false;
  return row instanceof Object ? row instanceof Error : types.isNativeError(row);
}

function outcomeOf(row: unknown): unknown {
  return isError(row) ? Promise.reject(row) : row;
}

/** A batch method may give its rows as an Observable's last value, as an HTTP client does. */
function lastValueOf(rows: unknown): unknown {
  if (!isObservable(rows)) return rows;
  return new Promise((resolve, reject) => {
    let last: unknown;
    pour(
      rows,
      { next: (value) => void (last = value), complete: () => resolve(last), error: reject },
      new Lifetime(),
    );
  });
}

/** The distinct keys of some calls, in call order, and those who wait for their rows. */
export class Batch {
  private readonly keys = new DistinctKeys();
  /** One for each key's first caller. Rejecting through them too spares every call a second function to keep. */
  private readonly resolvers: Resolve[] = [];
  private readonly duplicates: { readonly place: number; readonly resolve: Resolve }[] = [];

  constructor(
    private readonly label: string,
    private readonly watch: BatchWatch | undefined,
  ) {}

  get size(): number {
    return this.resolvers.length;
  }

  /** Calls, duplicates included. */
  get requests(): number {
    return this.size + this.duplicates.length;
  }

  add(key: unknown): Promise<unknown> {
    const place = this.keys.placeOf(key);
    this.watch?.joined();
    if (place !== this.size) return this.addDuplicate(place);
    return new Promise((resolve) => void this.resolvers.push(resolve));
  }

  /** However `load` fails, every caller hears of it. It gets a list of its own, which it may use up. */
  send(load: (keys: unknown[]) => unknown): void {
    const keys = this.keys.list.slice();
    const fail = (error: unknown): void => this.fail(error);
    const start = (): Promise<unknown> => Promise.resolve(lastValueOf(batchSizes.send(keys, load)));
    try {
      (this.watch?.around(start) ?? start()).then((rows) => this.handOut(rows), fail);
    } catch (error) {
      fail(error);
    }
  }

  private addDuplicate(place: number): Promise<unknown> {
    return new Promise((resolve) => this.duplicates.push({ place, resolve }));
  }

  private handOut(result: unknown): void {
    const { resolvers } = this;
    try {
      const rows = this.inOrder(result);
      for (let place = 0; place < resolvers.length; place++) resolvers[place]!(outcomeOf(rows[place]));
      for (const { place, resolve } of this.duplicates) resolve(outcomeOf(rows[place]));
    } catch (error) {
      this.fail(error);
    }
  }

  private fail(error: unknown): void {
    const failure = Promise.reject(error);
    for (const resolve of this.resolvers) resolve(failure);
    for (const { resolve } of this.duplicates) resolve(failure);
  }

  private inOrder(rows: unknown): readonly unknown[] {
    const keys = this.keys.list;
    if (Array.isArray(rows) && rows.length === keys.length) return rows;
    if (types.isMap(rows)) return valuesAt(keys, rows);
    const given = Array.isArray(rows) ? counted(rows.length, 'row') : describe(rows);
    throw new TypeError(
      `The batch method of ${this.label} was given ${counted(keys.length, 'key')} and returned ${given}. ` +
        'Return an array with one row for each key, in order, or a Map by key.',
    );
  }
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
