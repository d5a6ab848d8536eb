import { HystrixConfigException, type Place, type Property, type Resolver } from '@hystrix-ts/config';
import { describe } from '@hystrix-ts/core';
import type { BuildContext } from '../catalogue/context.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import type { Kind } from '../catalogue/factory.js';
import { looseName } from '../catalogue/notation.js';

/** Stands for a file, in the messages about what was given in code. */
export const IN_CODE: Place = { file: 'createGateway' };

/** A name in brackets, or a plain one up to the next dot. */
const SEGMENT = /\[([^\]]*)\]|[^.[]+/g;
const MOST_LEVELS = 16;

const isIndex = (name: string): boolean => /^\d+$/.test(name);
const isPath = (name: string): boolean => name.startsWith('/');

/** Changes a text before its placeholders are filled in. */
export type Escape = (written: string) => string;

/** One key, with its value or the keys under it. Names are compared as Spring does: without case or dashes. */
export class Setting {
  private readonly byName = new Map<string, Setting>();
  /** Lazy, so that a placeholder in a key that nobody reads cannot fail. */
  private content: (escape?: Escape) => unknown = () => undefined;

  private constructor(
    readonly key: string,
    readonly name: string,
    public place: Place,
  ) {}

  /** `properties` come weakest first. */
  static fromProperties(properties: readonly Property[], resolve: Resolver, place: Place): Setting {
    const root = new Setting('', '', place);
    for (const property of properties) {
      const setting = root.reach(property.key, property);
      setting.place = property;
      setting.content = (escape) =>
        resolve(escape ? { ...property, value: escape(property.value) } : property);
    }
    return root;
  }

  static fromCode(key: string, value: unknown): Setting {
    return new Setting(key, key, IN_CODE).hold(value, 0);
  }

  get children(): Setting[] {
    return [...this.byName.values()];
  }

  get isList(): boolean {
    return this.byName.size > 0 && this.children.every(({ name }) => isIndex(name));
  }

  get leaves(): Setting[] {
    return this.byName.size === 0 ? [this] : this.children.flatMap((child) => child.leaves);
  }

  child(name: string): Setting | undefined {
    return this.byName.get(isPath(name) ? name : looseName(name));
  }

  /** `path` is like `a.b[0]`. */
  at(path: string): Setting | undefined {
    return [...path.matchAll(SEGMENT)].reduce<Setting | undefined>(
      (parent, [plain, bracketed]) => parent?.child(bracketed ?? plain),
      this,
    );
  }

  /** A list's items in order. Nothing is an empty list, and one value is a list of one. */
  items(): Setting[] {
    if (this.isList) return this.children.sort((a, b) => Number(a.name) - Number(b.name));
    if (this.byName.size > 0) this.refuse("must be a list. Begin each of its items with '- '.");
    return this.isEmpty() ? [] : [this];
  }

  /** Text from a file, or anything from code. What has keys under it gives an object or an array. */
  value(escape?: Escape): unknown {
    return this.gather((leaf) => leaf.content(escape));
  }

  /** Like `value`, with the placeholders left in. */
  unresolved(): unknown {
    return this.gather((leaf) => (leaf.place === IN_CODE ? leaf.content() : leaf.written));
  }

  /** As written, with its placeholders. */
  get written(): string {
    return (this.place as Partial<Property>).value ?? '';
  }

  isEmpty(): boolean {
    return this.byName.size === 0 && (this.place === IN_CODE ? (this.content() ?? '') : this.written) === '';
  }

  /** `undefined` if the key is absent or has no value. */
  read<Value>(path: string, kind: Kind<Value, unknown>): Value | undefined {
    const setting = this.at(path);
    const written = setting?.value() ?? '';
    try {
      // Only references to extensions look at the context, and no setting is one.
      return written === '' ? undefined : kind.read(written, {} as BuildContext);
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      return setting!.refuse(error.message);
    }
  }

  /** `fault` goes on from the key: "must be a list." */
  refuse(fault: string): never {
    throw new HystrixConfigException(`${describe(this.key)} ${fault}`, this.place);
  }

  private gather(read: (leaf: Setting) => unknown): unknown {
    if (this.byName.size === 0) return read(this);
    if (this.isList) return this.items().map((item) => item.gather(read));
    return Object.fromEntries(this.children.map((child) => [child.name, child.gather(read)]));
  }

  private reach(path: string, place: Place): Setting {
    return [...path.matchAll(SEGMENT)].reduce<Setting>(
      (parent, [plain, bracketed]) => parent.grow(bracketed ?? plain, place),
      this,
    );
  }

  private grow(name: string, place: Place): Setting {
    const known = this.child(name);
    if (known !== undefined) return known;
    const step = isIndex(name) || /[./]/.test(name) ? `[${name}]` : this.key === '' ? name : `.${name}`;
    const child = new Setting(this.key + step, name, place);
    this.byName.set(isPath(name) ? name : looseName(name), child);
    return child;
  }

  /** A filter's `args` stay whole, since they may hold anything. */
  private hold(value: unknown, level: number): this {
    if (level > MOST_LEVELS) this.refuse(`nests over ${MOST_LEVELS} levels deep.`);
    if (value instanceof URL) this.content = () => value.href;
    else if (typeof value !== 'object' || value === null || this.name === 'args') this.content = () => value;
    else if (value instanceof RegExp) this.refuse('must be text, not a RegExp.');
    else {
      for (const [name, item] of Object.entries(value)) {
        if (item === undefined) continue;
        (isPath(name) ? this.grow(name, IN_CODE) : this.reach(name, IN_CODE)).hold(item, level + 1);
      }
    }
    return this;
  }
}
