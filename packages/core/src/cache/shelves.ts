import type { Identity } from '../command/identity.js';
import { looseKey } from './loose-key.js';

export interface Shelved {
  readonly key: unknown;
  /** The loose key; left out when `key` is the one part itself, from which it can be read later. */
  readonly text: string | undefined;
}

/** The entries of one command on one instance. */
export class Shelf<Entry extends Shelved = Shelved> {
  readonly entries = new Map<unknown, Entry>();
  /** Built by the first removal, so that a request which only reads never pays for it. */
  private keysByText: Map<string, unknown[]> | undefined = undefined;

  put(entry: Entry): void {
    this.entries.set(entry.key, entry);
    if (this.keysByText !== undefined) index(this.keysByText, entry);
  }

  evict(entry: Entry): void {
    if (this.entries.get(entry.key) === entry) this.entries.delete(entry.key);
  }

  /** With no text, removes every entry. */
  remove(text: string | undefined): void {
    if (text === undefined) {
      this.entries.clear();
      this.keysByText = undefined;
      return;
    }
    if (this.keysByText === undefined) {
      this.keysByText = new Map();
      for (const entry of this.entries.values()) index(this.keysByText, entry);
    }
    for (const key of this.keysByText.get(text) ?? []) this.entries.delete(key);
    this.keysByText.delete(text);
  }
}

function index(keysByText: Map<string, unknown[]>, { key, text = looseKey([key]) }: Shelved): void {
  const keys = keysByText.get(text);
  if (keys === undefined) keysByText.set(text, [key]);
  else keys.push(key);
}

interface Rack {
  readonly names: readonly string[];
  readonly byInstance: Map<unknown, Shelf>;
}

/** A request's cache. */
export class Shelves {
  private readonly racks = new Map<Identity | string, Rack>();
  // A request tends to ask one command many times running.
  private lastIdentity: Identity | undefined = undefined;
  private lastInstance: unknown = undefined;
  private lastShelf: Shelf | undefined = undefined;

  /** `names` are those under which the shelf's entries can be removed. */
  shelf<Entry extends Shelved>(
    identity: Identity,
    instance: unknown,
    names: readonly string[],
  ): Shelf<Entry> {
    if (identity !== this.lastIdentity || instance !== this.lastInstance) {
      this.lastIdentity = identity;
      this.lastInstance = instance;
      this.lastShelf = identity.isShared
        ? this.find(identity.key, null, names)
        : this.find(identity, instance, names);
    }
    return this.lastShelf as Shelf<Entry>;
  }

  remove(name: string, text: string | undefined): void {
    for (const { names, byInstance } of this.racks.values()) {
      if (names.includes(name)) for (const shelf of byInstance.values()) shelf.remove(text);
    }
  }

  private find(owner: Identity | string, instance: unknown, names: readonly string[]): Shelf {
    let rack = this.racks.get(owner);
    if (rack === undefined) this.racks.set(owner, (rack = { names, byInstance: new Map() }));
    let shelf = rack.byInstance.get(instance);
    if (shelf === undefined) rack.byInstance.set(instance, (shelf = new Shelf()));
    return shelf;
  }
}
