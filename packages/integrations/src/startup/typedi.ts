import { refuseOption, requirePeer } from '@hystrix-ts/core';
import { type Class, fallbackClassOf, provideFallback, verifyCommands } from '@hystrix-ts/decorators';
import { commandClassOf, Findings, isCommandClass, unresolvedFallback } from './findings.js';

interface Registration {
  readonly id: unknown;
  readonly type: unknown;
  readonly value: unknown;
  readonly multiple: boolean;
}

/** typedi 0.10 has no public way to list a container's services. */
interface Registry {
  readonly services: readonly Registration[];
  has(id: unknown): boolean;
  get(id: unknown): unknown;
  /** What `get` does once it has found the registration. */
  getServiceValue(registration: Registration): unknown;
}

interface GlobalContainer {
  of(): Registry;
}

const globalRegistry = (): Registry =>
  requirePeer<{ Container: GlobalContainer }>('typedi', 'verifyContainer').Container.of();

/** The container, and the global one from which it copies the services that it lacks. */
function registriesOf(container: unknown): { own: Registry; global: Registry } {
  const given = (container ?? globalRegistry()) as Partial<GlobalContainer>;
  const own = (typeof given.of === 'function' ? given.of() : given) as Registry;
  if (!Array.isArray(own.services))
    refuseOption(container, 'the argument', 'verifyContainer', "typedi 0.10's Container or Container.of(id)");
  return { own, global: own === container ? globalRegistry() : own };
}

function resolveFallback(type: Class, own: Registry, global: Registry): (() => unknown) | undefined {
  const fallback = fallbackClassOf(type);
  if (fallback === undefined) return undefined;
  const isRegistered = own.has(fallback) || global.has(fallback);
  // Such a class needs no container.
  if (!isRegistered && (fallback as unknown as () => void).length === 0) return undefined;
  try {
    own.get(fallback);
  } catch (cause) {
    throw unresolvedFallback(type, fallback, cause, 'Mark it and what it injects with @Service().');
  }
  return () => own.get(fallback);
}

/**
 * Makes each service that has commands, throws the definition errors that their first calls would throw, and lets
 * the container supply their `fallback` classes. Takes `Container`, the default, or `Container.of(id)`.
 */
export function verifyContainer(container?: { get(id: never): unknown }): void {
  const { own, global } = registriesOf(container);
  const inherited = global.services.filter(({ id, multiple }) => !multiple && !own.has(id));
  const findings = new Findings();

  function verify(registration: Registration): void {
    const { id, type, value, multiple } = registration;
    const declared = commandClassOf(value) ?? [type, id].find(isCommandClass);
    if (declared === undefined) return;
    const provide = resolveFallback(declared, own, global);
    // For the instances that this check never sees: a transient service's, and other containers'.
    const fallback = fallbackClassOf(declared);
    if (fallback !== undefined && global.has(fallback)) provideFallback(declared, () => global.get(fallback));
    const instance = multiple ? own.getServiceValue(registration) : own.get(id);
    const actual = commandClassOf(instance);
    if (actual === undefined) return;
    const provideOwn = actual === declared ? provide : resolveFallback(actual, own, global);
    if (provideOwn !== undefined) provideFallback(instance as object, provideOwn);
    verifyCommands(instance as object);
  }

  for (const registration of [...own.services, ...inherited]) findings.check(() => verify(registration));
  findings.throwIfAny();
}
