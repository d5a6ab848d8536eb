import { types } from 'node:util';

export const MOST_KEY_VALUES = 100_000;
export const DEEPEST_KEY = 200;
/** An instance is keyed by identity; its content only shows whether it has changed, so a glance will do. */
const DEEPEST_INSTANCE = 3;
const BYTES_PER_VALUE = 100;

export class KeyTooLarge extends Error {}

/** Whether the prototype is that of a built-in itself, of this realm or another, and not of a subclass. */
function isBuiltIn(prototype: object | null): boolean {
  if (prototype === null || prototype === Object.prototype || prototype === Array.prototype) return true;
  const constructor: unknown = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return (
    typeof constructor === 'function' &&
    /^function (Object|Array|Date|Map|Set|RegExp|ArrayBuffer|DataView|\w+\d+\w*Array|Buffer)\(/.test(
      Function.prototype.toString.call(constructor).slice(0, 40),
    )
  );
}

/** Fake timers make dates of a subclass, and point each one's own `constructor` back at `Date`. */
function isFakeDate(value: object): boolean {
  return types.isDate(value) && Object.hasOwn(value, 'constructor');
}

/** An object's own text form, as a URL or a database id has one. */
export function ownText(value: object): string | undefined {
  const toString: unknown = (value as { toString?: unknown }).toString;
  if (typeof toString !== 'function' || Array.isArray(value)) return undefined;
  const text = String(toString.call(value));
  return text.startsWith('[object ') ? undefined : text;
}

/** Walks a value and writes its content as text. Subclasses say how much of a difference counts. */
export abstract class KeyWriter {
  private remaining = MOST_KEY_VALUES;
  private instanceDepth = 0;
  private readonly path: object[] = [];

  /** Writes anything without content of its own: primitives, and functions. */
  protected abstract atom(value: unknown): string;

  /** Writes an object that may hold more than it shows. */
  protected abstract instance(value: object, content: () => string): string;

  write(value: unknown): string {
    this.spend(1);
    if (typeof value !== 'object' || value === null) return this.atom(value);
    if (isFakeDate(value)) return this.write(structuredClone(value));
    const cycle = this.path.indexOf(value);
    if (cycle >= 0) return `^${cycle}`;
    if (this.path.push(value) > DEEPEST_KEY) throw new KeyTooLarge();
    const isTransparent = !types.isProxy(value) && isBuiltIn(Object.getPrototypeOf(value) as object | null);
    const text = isTransparent ? this.content(value, true) : this.instance(value, () => this.glance(value));
    this.path.pop();
    return text;
  }

  private spend(values: number): void {
    this.remaining -= values;
    if (this.remaining < 0) throw new KeyTooLarge();
  }

  private glance(value: object): string {
    if (this.instanceDepth >= DEEPEST_INSTANCE) return '';
    this.instanceDepth++;
    const text = this.content(value, false);
    this.instanceDepth--;
    return text;
  }

  private content(value: object, isTransparent: boolean): string {
    if (ArrayBuffer.isView(value))
      return this.bytes(value, Buffer.from(value.buffer, value.byteOffset, value.byteLength));
    if (types.isAnyArrayBuffer(value)) return this.bytes(value, Buffer.from(value));
    if (Array.isArray(value) && value.length > this.remaining) throw new KeyTooLarge();
    return this.slots(value) + this.properties(value, isTransparent);
  }

  private bytes(value: object, bytes: Buffer): string {
    this.spend(bytes.length / BYTES_PER_VALUE);
    return `${Object.prototype.toString.call(value)}(${bytes.toString('base64')})`;
  }

  /** What a built-in holds outside its properties. */
  private slots(value: object): string {
    if (Array.isArray(value)) return 'Array';
    if (types.isDate(value)) return `Date(${Date.prototype.getTime.call(value)})`;
    if (types.isRegExp(value)) return `RegExp(${JSON.stringify(`${value.source}/${value.flags}`)})`;
    if (types.isSet(value))
      return `Set(${Array.from(value, (item) => this.write(item))
        .sort()
        .join()})`;
    if (!types.isMap(value)) return '';
    return `Map(${Array.from(value, ([key, item]) => `${this.write(key)}:${this.write(item)}`)
      .sort()
      .join()})`;
  }

  /** Node keeps its own changing state, such as a signal's listeners, under an instance's symbols. */
  private properties(value: object, isTransparent: boolean): string {
    const keys = isTransparent ? Reflect.ownKeys(value) : Object.keys(value);
    let hasAccessor = false;
    const entries = keys.map((key) => {
      const descriptor = Reflect.getOwnPropertyDescriptor(value, key) ?? {};
      hasAccessor ||= !('value' in descriptor);
      return `${this.atom(key)}:${this.write(descriptor.value)}`;
    });
    const text = `{${entries.sort().join()}}`;
    // A getter is not run, so it is hidden state.
    return hasAccessor && isTransparent ? this.instance(value, () => text) : text;
  }
}
