import type { Context } from '../context.js';
import { layerWith, nameIn, type Options } from '../reading/options.js';
import { isUnset, textOf, UNKNOWN, type Value } from '../reading/value.js';
import { type KeyShape, partOf, shapeFrom, signatureOf } from '../typing/key-shapes.js';
import { NO_PARAMETERS, type Parameters, parametersOf } from '../typing/parameters.js';
import { follow } from '../typing/paths.js';
import { findMember } from './members.js';
import type { KeyParameter } from './plans.js';
import type { Site } from './site.js';

/** The parameters of the method's implementation. */
export function writtenParameters(context: Context, { signatures }: Site): Parameters {
  const signature = signatures.at(-1);
  return signature
    ? parametersOf(context, signature)
    : { ...NO_PARAMETERS, rest: context.checker.getAnyType() };
}

/** The names in a `@CacheKey` path; undefined if it is not static. */
export function stepsOf({ path }: KeyParameter): string[] | undefined {
  const text = isUnset(path) ? '' : textOf(path)?.trim();
  return text === '' ? [] : text?.split('.');
}

/** The function that a service's `cacheKeys` has for this method. */
export function serviceKeyOf({ host, plan }: Site): Value | undefined {
  const layer = host.isService && !plan.isStatic ? layerWith(host.defaults, 'cacheKeys') : undefined;
  if (layer === undefined || plan.name === undefined) return undefined;
  const functions = layer.entries.get('cacheKeys')?.value;
  if (functions?.kind !== 'object') return UNKNOWN;
  const value = functions.entries.get(plan.name)?.value ?? (functions.isOpen ? UNKNOWN : undefined);
  return value && isUnset(value) ? undefined : value;
}

/** A key function or method first, then the `@CacheKey` parameters, and otherwise every argument. */
export function keyShapeOf(context: Context, site: Site, options: Options | undefined): KeyShape {
  const parameters = writtenParameters(context, site);
  if (options === undefined || layerWith([options], 'cacheKey')) {
    const maker = options ? options.entries.get('cacheKey')?.value : serviceKeyOf(site);
    return shapeFrom(context, signatureOf(context, maker), parameters);
  }
  const name = nameIn([options], 'cacheKeyMethod');
  if (name !== undefined) {
    const member = typeof name === 'string' ? findMember(context, site.holder, name) : undefined;
    const isPlain = member?.kind === 'method' && member.signatures.length === 1;
    return isPlain ? shapeFrom(context, member.signatures[0], parameters) : undefined;
  }
  const { keyParameters, hidden } = site.plan;
  if (hidden.includes('CacheKey')) return undefined;
  if (keyParameters.length === 0) {
    if (parameters.rest) return undefined;
    return parameters.fixed.map(({ type, isOptional }) => partOf(context, [type], isOptional));
  }
  return keyParameters.map((marked) => {
    const [parameter, steps] = [parameters.fixed[marked.position], stepsOf(marked)];
    if (parameter === undefined || steps === undefined) return partOf(context, undefined, true);
    const part = partOf(context, follow(context, parameter.type, steps).types, parameter.isOptional);
    // A path that ends in nothing gives no key, and not a shorter one.
    return steps.length > 0 ? { ...part, isOptional: false } : part;
  });
}
