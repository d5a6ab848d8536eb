import { types } from 'node:util';
import { KeyWriter, ownText } from './key-writer.js';

class LooseWriter extends KeyWriter {
  protected override atom(value: unknown): string {
    return JSON.stringify(String(value));
  }

  protected override instance(value: object, content: () => string): string {
    const text = ownText(value);
    return text === undefined ? content() : this.atom(text);
  }

  override write(value: unknown): string {
    if (types.isDate(value)) return this.atom(value.toJSON());
    return Buffer.isBuffer(value) ? this.atom(value.toString()) : super.write(value);
  }
}

/**
 * How a key reads as text, part by part: what removal goes by. A key function that returns `[a, b]` reads
 * as the arguments `(a, b)` do, and an argument that was left out as one that is `undefined`.
 */
export function looseKey(parts: readonly unknown[]): string {
  const writer = new LooseWriter();
  const flat = parts.flat();
  while (flat.length > 0 && flat.at(-1) === undefined) flat.pop();
  return flat.map((part) => writer.write(part)).join();
}
