import type { AnyFunction } from '@hystrix-ts/core';

/**
 * A view of `original` in which some methods are replaced. Every method and accessor runs on the original
 * itself, so that `#private` fields and internal slots work. `onCall` serves an original that is a function.
 */
export function viewOf<Target extends object>(
  original: Target,
  replacementFor: (name: string) => AnyFunction | undefined,
  onCall: AnyFunction | undefined,
): Target {
  const replacements = new Map<string, AnyFunction | undefined>();
  const forwarded = new WeakMap<AnyFunction, AnyFunction>();

  function forward(method: AnyFunction): AnyFunction {
    const apply = (_: unknown, __: unknown, args: unknown[]): unknown => {
      const result = method.apply(original, args);
      // A chained call must not slip back to the original.
      return result === original ? view : result;
    };
    if (!forwarded.has(method)) forwarded.set(method, new Proxy<AnyFunction>(method, { apply }));
    return forwarded.get(method)!;
  }

  function get(key: string | symbol): unknown {
    const value: unknown = Reflect.get(original, key);
    const isClass =
      typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'prototype')?.writable === false;
    if (typeof value !== 'function' || key === 'constructor' || isClass) return value;
    // `call`, `apply` and `bind` must reach the view.
    if (onCall !== undefined && value === Reflect.get(Function.prototype, key, original)) return value;
    if (typeof key === 'string' && !replacements.has(key)) replacements.set(key, replacementFor(key));
    return forward(replacements.get(key as string) ?? (value as AnyFunction));
  }

  // A proxy may not differ from a frozen target, so its target is a blank, which is also what `inspect` shows.
  const blank = onCall === undefined ? (Object.create(original) as object) : (): void => {};
  const view = new Proxy(blank, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(original, key, value),
    has: (_, key) => Reflect.has(original, key),
    ownKeys: () => Reflect.ownKeys(original),
    getPrototypeOf: () => Reflect.getPrototypeOf(original),
    deleteProperty: (_, key) => Reflect.deleteProperty(original, key),
    defineProperty: (_, key, descriptor) => Reflect.defineProperty(original, key, descriptor),
    getOwnPropertyDescriptor(_, key) {
      const descriptor = Reflect.getOwnPropertyDescriptor(original, key);
      return (
        descriptor && { ...descriptor, ...('value' in descriptor && { value: get(key) }), configurable: true }
      );
    },
    apply: (_, __, args) => forward(onCall!)(...args),
  }) as Target;
  return view;
}
