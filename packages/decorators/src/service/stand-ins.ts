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

function providerFor(instance: unknown, fallback: Class): (() => unknown) | undefined {
  const service = Object(instance) as object;
  const provide = providers.get(service) ?? providers.get(Object.getPrototypeOf(service) as object);
  // `hystrix()` may give a provided service another fallback class, of which the container knows nothing.
  return provide && fallbackClassOf(service.constructor) === fallback ? provide : undefined;
}

function instanceOf(fallback: Class): object {
  let standIn = constructed.get(fallback);
  if (standIn === undefined) constructed.set(fallback, (standIn = new (fallback as new () => object)()));
  return standIn;
}

/** The object whose methods answer for a service's. */
export function standInFor(
  instance: unknown,
  { fallback, fallbackFactory }: ClassOptions,
  error: unknown,
): unknown {
  if (fallbackFactory !== undefined) return fallbackFactory.call(instance, error);
  if (!isClass(fallback)) return fallback;
  const provide = providerFor(instance, fallback);
  return provide === undefined ? instanceOf(fallback) : provide();
}

/** A fallback class whose constructor throws should do so at start-up, and not in an outage. */
export function verifyStandIn(instance: object, { fallback }: ClassOptions): void {
  if (isClass(fallback) && providerFor(instance, fallback) === undefined) instanceOf(fallback);
}
