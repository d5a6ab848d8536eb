import {
  type AnyFunction,
  type DeclaredParameters,
  type Fallback,
  readSignature,
  withError,
} from '@hystrix-ts/core';
import { allPlans } from '../plan/plans.js';
import { mirroredParameters, writtenParameters } from './parameters.js';
import { serviceFallback } from './service-fallback.js';
import type { Site } from './site.js';

interface NamedFallback {
  readonly option: 'fallbackMethod' | 'defaultFallback';
  readonly name: string;
}

const ONLY_THE_ERROR: DeclaredParameters = { count: 0, hasRest: false };

function fallbackOf({ options, plan }: Site): NamedFallback | undefined {
  if (options?.fallbackMethod !== undefined)
    return { option: 'fallbackMethod', name: options.fallbackMethod };
  const name = options?.defaultFallback;
  // A class's default fallback may be a command itself, and is then not its own.
  const isItself = name === plan.key && plan.command?.defaultFallback === undefined;
  return name === undefined || isItself ? undefined : { option: 'defaultFallback', name };
}

/** Throws if a fallback down the chain is missing, or if the chain never ends. */
function verifyChain(start: Site, instance: unknown): void {
  const chain = [start.plan];
  for (let site: Site | undefined = start; site !== undefined;) {
    const fallback = fallbackOf(site);
    if (fallback === undefined) return;
    site.method(instance, fallback.option, fallback.name);
    site = site.sibling(fallback.name);
    if (site === undefined) return;
    const isCycle = chain.includes(site.plan);
    chain.push(site.plan);
    if (isCycle) {
      const names = chain.map(({ name }) => name).join(' → ');
      throw start.error(
        `its fallbacks form a cycle: ${names}. End the chain in a method without a fallback.`,
      );
    }
  }
}

/**
 * The parameters that carry a call's own arguments. A command that is another's fallback may declare one more,
 * for the error; its own fallback then gets the newer error in that place, as in Javanica.
 */
function ownParameters(site: Site, visited: readonly unknown[] = []): DeclaredParameters | undefined {
  const written = writtenParameters(site.plan);
  if (written === undefined || written.hasRest || visited.includes(site.plan)) return written;
  for (const plan of allPlans(site.type, site.plan.isStatic)) {
    if (plan === site.plan || plan.command === undefined) continue;
    const caller = site.of(plan);
    const fallback = fallbackOf(caller);
    if (fallback?.name !== site.plan.key) continue;
    const passed =
      fallback.option === 'defaultFallback' ? ONLY_THE_ERROR : ownParameters(caller, [...visited, site.plan]);
    if (passed?.hasRest === false && passed.count + 1 === written.count) return passed;
  }
  return written;
}

function parametersFor(site: Site, { option, name }: NamedFallback, method: AnyFunction): DeclaredParameters {
  if (option === 'defaultFallback') return ONLY_THE_ERROR;
  const target = site.sibling(name)?.plan.original ?? method;
  const written = writtenParameters(site.plan);
  if (written === undefined) return mirroredParameters(target);
  // Only a fallback that repeats every parameter and adds none can be taking the error in the last one's place.
  return readSignature(target).count === written.count ? ownParameters(site)! : written;
}

function namedFallback(site: Site, instance: unknown): Fallback | undefined {
  const fallback = fallbackOf(site);
  if (fallback === undefined) return undefined;
  verifyChain(site, instance);
  const { option, name } = fallback;
  const parameters = parametersFor(site, fallback, site.method(instance, option, name));
  return (self, args, error) =>
    site.method(self, option, name).apply(self, withError(args, parameters, error));
}

/** A fallback that the method names comes first, then its service's stand-in, then its class's default. */
export function bindFallback(site: Site, instance: unknown): Fallback | undefined {
  const named = namedFallback(site, instance);
  const { fallbackMethod, defaultFallback } = site.plan.command ?? {};
  return (fallbackMethod ?? defaultFallback) === undefined ? serviceFallback(site, named) : named;
}
