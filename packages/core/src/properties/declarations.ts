import { describe } from '../support/describe.js';
import { warnOnce } from '../support/warnings.js';
import type { DeclaredProperties } from './declared.js';
import type { PropertyKind, PropertyValue } from './table.js';

/** What all the commands that share a key or a pool say of it. On each name, the first to be used wins. */
export class Declarations {
  readonly properties: Record<string, PropertyValue> = {};

  constructor(
    private readonly kind: PropertyKind,
    private readonly key: string,
  ) {}

  /** Returns whether anything was new. */
  add(declared: DeclaredProperties | undefined): boolean {
    let isChanged = false;
    for (const [name, value] of Object.entries(declared ?? {})) {
      const earlier = this.properties[name];
      if (earlier === undefined) {
        this.properties[name] = value;
        isChanged = true;
      } else if (earlier !== value) {
        warnOnce(
          `Commands that share the ${this.kind} key ${describe(this.key)} set ${name} to both ` +
            `${describe(earlier)} and ${describe(value)}. The first holds. Make them agree, or use two keys.`,
        );
      }
    }
    return isChanged;
  }
}
