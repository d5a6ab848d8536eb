import {
  type AnyFunction,
  type Fallback,
  isThenable,
  NO_FALLBACK,
  readSignature,
  withError,
} from '@hystrix-ts/core';
import { standInFor } from '../service/stand-ins.js';
import { mirroredParameters, writtenParameters } from './parameters.js';
import type { Site } from './site.js';

/** Older libraries declare no parameters and read `arguments`, so the stand-in's parameters are the better guide. */
function takesArgumentsUnnamed(method: AnyFunction): boolean {
  const { count, hasRest, readsArguments, isCompiledAsync } = readSignature(method);
  return count === 0 && readsArguments && !hasRest && !isCompiledAsync;
}

/** The same-named method of the service's stand-in answers; if it has none, `otherwise` does. */
export function serviceFallback(
  { plan, defaults }: Site,
  otherwise: Fallback | undefined,
): Fallback | undefined {
  if (plan.isStatic || (defaults.fallback ?? defaults.fallbackFactory) === undefined) return otherwise;
  const written = takesArgumentsUnnamed(plan.original) ? undefined : writtenParameters(plan);

  function answer(standIn: unknown, instance: unknown, args: unknown[], error: unknown): unknown {
    const method = (standIn as Record<string | symbol, unknown> | null | undefined)?.[
      plan.key
    ] as AnyFunction;
    if (typeof method !== 'function')
      return otherwise === undefined ? NO_FALLBACK : otherwise(instance, args, error);
    return method.apply(standIn, withError(args, written ?? mirroredParameters(method), error));
  }

  return (instance, args, error) => {
    const standIn = standInFor(instance, defaults, error);
    if (!isThenable(standIn)) return answer(standIn, instance, args, error);
    return Promise.resolve(standIn).then(async (awaited) => {
      const result = answer(awaited, instance, args, error);
      // Too late to say that there is no fallback, but the caller gets the same error.
      if (result === NO_FALLBACK) throw error;
      return result;
    });
  };
}
