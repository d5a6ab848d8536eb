import { type Class, defaultsOf, isClass } from '../plan/classes.js';
import type { ClassOptions } from '../plan/options.js';

/** By a service's instance or its class's prototype. */
const providers = new WeakMap<object, () => unknown>();
const constructed = new WeakMap<Class, object>();

/** The `fallback` class of a `@HystrixService`, for a container to resolve. */
export function fallbackClassOf(type: Class): Class | undefined {
  const { fallback } = defaultsOf(type);
  return isClass(fallback) ? fallback : undefined;
}

/**
 * Lets a container supply the `fallback` class's object, to one instance or to all of a class's. `provide` is
 * asked each time that a call falls back, and may give a promise if the service's methods do.
 */
export function provideFallback(instanceOrClass: object, provide: () => unknown): void {
  providers.set(isClass(instanceOrClass) ? instanceOrClass.prototype : instanceOrClass, provide);
}

export function isProvided(instance: unknown): boolean {
  return providerFor(instance) !== undefined;
}

function providerFor(instance: unknown): (() => unknown) | undefined {
  const service = Object(instance) as object;
  return providers.get(service) ?? providers.get(Object.getPrototypeOf(service) as object);
}

/** The object whose methods answer for a service's. */
export function standInFor(
  instance: unknown,
  { fallback, fallbackFactory }: ClassOptions,
  error: unknown,
): unknown {
  if (fallbackFactory !== undefined) return fallbackFactory.call(instance, error);
  if (!isClass(fallback)) return fallback;
  const provide = providerFor(instance);
  if (provide !== undefined) return provide();
  let standIn = constructed.get(fallback);
  if (standIn === undefined) constructed.set(fallback, (standIn = new (fallback as new () => object)()));
  return standIn;
}
