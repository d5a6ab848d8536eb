import { describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { LIMITS } from '../limits.js';
import type { Property } from '../sources/property.js';

/** Whether the reader has a use for a key. */
export type KeyFilter = (key: string) => boolean;

/** A key that begins with a bracket joins its parent without a dot. */
export function childKey(parent: string, name: string): string {
  return parent === '' || name.startsWith('[') ? parent + name : `${parent}.${name}`;
}

/** Collects one file's properties by document, and holds every format to the same limits. */
export class Documents {
  readonly all: Property[][] = [[]];
  private keys = 0;

  constructor(
    private readonly file: string,
    readonly matters: KeyFilter,
  ) {}

  startNext(): void {
    if (this.all.at(-1)!.length > 0) this.all.push([]);
  }

  add(key: string, value: string, line: number): void {
    this.countKey(line);
    this.checkKey(key, line);
    this.all.at(-1)!.push({ key, value, file: this.file, line });
  }

  countKey(line: number): void {
    if (++this.keys > LIMITS.keys) this.fail(`The file has more than ${LIMITS.keys} keys.`, line);
  }

  checkKey(key: string, line: number): void {
    if (key.length > LIMITS.keyLength)
      this.fail(`A key is longer than ${LIMITS.keyLength} characters.`, line);
  }

  checkDepth(depth: number, line: number): void {
    if (depth > LIMITS.nesting) this.fail(`The file nests more than ${LIMITS.nesting} levels deep.`, line);
  }

  /** `lines` has those of the keys seen so far in one map. */
  checkUnique(lines: Map<string, number>, key: string, line: number): void {
    const earlier = lines.get(key);
    lines.set(key, line);
    if (earlier === undefined || !this.matters(key)) return;
    this.fail(`${describe(key)} is already on line ${earlier}. Merge the two, or remove one.`, line);
  }

  fail(message: string, line: number): never {
    throw new HystrixConfigException(message, { file: this.file, line });
  }
}
