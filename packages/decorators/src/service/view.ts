import { inspect } from 'node:util';
import type { AnyFunction } from '@hystrix-ts/core';
import { isCallable } from './members.js';

type Key = string | symbol;

/** A method of the original, and the function that the view hands out for it. */
interface Handout {
  readonly method: AnyFunction;
  readonly forwarder: AnyFunction;
}

/**
 * A view of `original` in which some methods are replaced. Every method and accessor runs on the original
 * itself, so that `#private` fields and internal slots work.
 */
export class View<Target extends object> {
  readonly proxy: Target;
  private readonly handouts = new Map<Key, Handout>();
  /** The functions that were assigned through the view, which come back as they were given. */
  private readonly assigned = new Map<Key, unknown>();

  /** `onCall` serves an original that is a function. */
  constructor(
    private readonly original: Target,
    private readonly replacementFor: (name: string) => AnyFunction | undefined,
    onCall: AnyFunction | undefined,
  ) {
    // A proxy may not differ from a frozen target, so its target is a blank. A bound function has no fixed
    // properties, and can be both called and constructed.
    const blank = onCall === undefined ? {} : function (): void {}.bind(undefined);
    this.proxy = new Proxy(Object.assign(blank, { [inspect.custom]: () => original }), {
      get: (_, key) => this.get(key),
      set: (_, key, value) => Reflect.set(original, key, this.admit(key, value)),
      has: (_, key) => Reflect.has(original, key),
      ownKeys: () => Reflect.ownKeys(original),
      getPrototypeOf: () => Reflect.getPrototypeOf(original),
      deleteProperty: (_, key) => Reflect.deleteProperty(original, key),
      defineProperty: (_, key, descriptor) =>
        Reflect.defineProperty(
          original,
          key,
          withValue(descriptor, () => this.admit(key, descriptor.value)),
        ),
      getOwnPropertyDescriptor: (_, key) => {
        const descriptor = Reflect.getOwnPropertyDescriptor(original, key);
        return descriptor && { ...withValue(descriptor, () => this.get(key)), configurable: true };
      },
      preventExtensions: () => {
        throw new TypeError(
          'What hystrix() returns cannot be frozen or sealed. Freeze the original instead.',
        );
      },
      apply: (_, __, args) => this.run(onCall!, args),
      construct: (_, args, type: object) =>
        Reflect.construct(
          original as AnyFunction,
          args,
          (type === this.proxy ? original : type) as AnyFunction,
        ),
    }) as Target;
  }

  /**
   * What a replacement is to call. It is looked up at each call, so that a spy on the original is heard. A
   * function assigned through the view may itself call the replacement, and so is passed over.
   */
  bodyOf(name: string): AnyFunction {
    const value = Reflect.get(this.original, name) as AnyFunction;
    return this.assigned.get(name) === value ? (this.handouts.get(name)?.method ?? value) : value;
  }

  private get(key: Key): unknown {
    const { original } = this;
    const value: unknown = Reflect.get(original, key);
    const known = this.handouts.get(key);
    if (known !== undefined && known.method === value) return known.forwarder;
    if (!isCallable(value)) return this.conceal(value);
    if (key === 'constructor' || this.assigned.get(key) === value) return value;
    // `call`, `apply` and `bind` must reach the view.
    if (typeof original === 'function' && value === Reflect.get(Function.prototype, key, original))
      return value;
    const replacement = typeof key === 'string' ? this.replacementFor(key) : undefined;
    const apply = (_: unknown, __: unknown, args: unknown[]): unknown =>
      replacement === undefined ? this.conceal(value.apply(original, args)) : this.run(replacement, args);
    // A proxy of the method keeps its properties, such as the `defaults` of a client's `request`.
    const forwarder = new Proxy<AnyFunction>(value, { apply });
    this.handouts.set(key, { method: value, forwarder });
    return forwarder;
  }

  /** What the original is to store. A spy that is taken off puts back what the view had handed out. */
  private admit(key: Key, value: unknown): unknown {
    const known = this.handouts.get(key);
    if (known !== undefined && known.forwarder === value) return known.method;
    if (typeof value === 'function') this.assigned.set(key, value);
    return value;
  }

  private run(replacement: AnyFunction, args: unknown[]): unknown {
    const result = replacement.apply(this.original, args);
    return result instanceof Promise ? result.then(this.conceal) : this.conceal(result);
  }

  /** Neither a chained call nor `await client.connect()` may slip back to the original. */
  private readonly conceal = (value: unknown): unknown => (value === this.original ? this.proxy : value);
}

function withValue(descriptor: PropertyDescriptor, value: () => unknown): PropertyDescriptor {
  return 'value' in descriptor ? { ...descriptor, value: value() } : descriptor;
}
