import { exactKey, isOwnKey } from '../cache/exact-key.js';
import { isObject } from '../support/functions.js';

/** A bit for each fingerprint, 32 to a word. A typed array would take longer to allocate. */
const EMPTY_FILTER: readonly number[] = Array.from({ length: 128 }, () => 0);
const MOST_SCANS = 16;

/** Keys are duplicates as they would be in the cache. One that cannot be compared by content is its own. */
function comparable(key: unknown): unknown {
  try {
    return isOwnKey(key) ? key : exactKey([key]);
  } catch {
    return key;
  }
}

/** Each key's value in a map, whose own keys may be copies: a composite key or a date that was read from a row. */
export function valuesAt(keys: readonly unknown[], map: ReadonlyMap<unknown, unknown>): unknown[] {
  let byContent: Map<unknown, unknown> | undefined;
  return keys.map((key) => {
    if (!isObject(key) || map.has(key)) return map.get(key);
    byContent ??= new Map(Array.from(map, ([other, value]) => [comparable(other), value]));
    return byContent.get(comparable(key));
  });
}

/** Twelve bits that equal keys share. Those of a string come from its end, where ids tend to differ. */
function fingerprint(key: string | number): number {
  let hash = typeof key === 'number' ? key : key.length;
  if (typeof key === 'string') {
    for (let at = Math.max(key.length - 4, 0); at < key.length; at++)
      hash = (hash * 31 + key.charCodeAt(at)) | 0;
  }
  return Math.imul(hash, 0x9e3779b1) >>> 20;
}

/**
 * Keys in the order of their arrival, without duplicates.
 *
 * Growing a `Map` is the dearest part of a collapsed call, and most batches are a few ids that all differ. So a
 * filter of fingerprints vouches for new ids, and the list is scanned when it cannot. The `Map` is built only
 * once scans prove frequent, or a key is neither a string nor a whole number.
 */
export class DistinctKeys {
  readonly list: unknown[] = [];
  private readonly filter = EMPTY_FILTER.slice();
  private scans = 0;
  private places: Map<unknown, number> | undefined = undefined;

  /** The key's place in the list, to whose end a new key is added. */
  placeOf(key: unknown): number {
    const isId = typeof key === 'string' || (Number.isInteger(key) && !Object.is(key, -0));
    if (!isId || this.places !== undefined || this.scans >= MOST_SCANS) return this.lookUp(key);
    const print = fingerprint(key as string | number);
    const word = this.filter[print >> 5]!;
    const bit = 1 << (print & 31);
    if ((word & bit) !== 0) {
      this.scans++;
      const place = this.list.indexOf(key);
      if (place >= 0) return place;
    }
    this.filter[print >> 5] = word | bit;
    return this.list.push(key) - 1;
  }

  private lookUp(key: unknown): number {
    const places = (this.places ??= new Map(this.list.map((known, place) => [comparable(known), place])));
    const id = comparable(key);
    let place = places.get(id);
    if (place === undefined) places.set(id, (place = this.list.push(key) - 1));
    return place;
  }
}
