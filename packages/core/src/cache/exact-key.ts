import { isObject } from '../support/functions.js';
import { KeyWriter, ownText } from './key-writer.js';

/** Starts every written key, so that none equals a string that is its own key. */
const WRITTEN = 0;

const identities = new WeakMap<WeakKey, number>();
let lastIdentity = 0;

function identityOf(value: WeakKey): string {
  let identity = identities.get(value);
  if (identity === undefined) identities.set(value, (identity = ++lastIdentity));
  return `#${identity}`;
}

class ExactWriter extends KeyWriter {
  protected override atom(value: unknown): string {
    switch (typeof value) {
      case 'string':
        return `${value.length}"${value}`;
      case 'bigint':
        return `${value}n`;
      case 'function':
        return identityOf(value);
      case 'symbol': {
        const registered = Symbol.keyFor(value);
        return registered === undefined ? identityOf(value) : `@${this.atom(registered)}`;
      }
      default:
        return Object.is(value, -0) ? '-0' : String(value);
    }
  }

  protected override instance(value: object, content: () => string): string {
    return `${identityOf(value)}(${this.atom(ownText(value))},${content()})`;
  }
}

/** Whether a `Map` tells this value from every other, written keys included. */
export function isOwnKey(value: unknown): boolean {
  if (typeof value === 'string') return value.charCodeAt(0) !== WRITTEN;
  return !isObject(value) && !Object.is(value, -0);
}

/** A `Map` key that two lists of parts share only if they cannot differ. Throws if it cannot be written. */
export function exactKey(parts: readonly unknown[]): unknown {
  if (parts.length === 1 && isOwnKey(parts[0])) return parts[0];
  const writer = new ExactWriter();
  let key = String.fromCharCode(WRITTEN);
  for (const part of parts) key += `${writer.write(part)},`;
  return key;
}
