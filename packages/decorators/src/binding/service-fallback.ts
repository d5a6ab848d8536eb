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

function methodOf(standIn: unknown, key: string | symbol): AnyFunction | undefined {
  const member = (standIn as Record<string | symbol, unknown> | null | undefined)?.[key];
  return typeof member === 'function' ? (member as AnyFunction) : undefined;
}

/** The same-named method of the service's stand-in answers; if it has none, `otherwise` does. */
export function serviceFallback(
  { plan, defaults }: Site,
  otherwise: Fallback | undefined,
): Fallback | undefined {
  if (plan.isStatic || (defaults.fallback ?? defaults.fallbackFactory) === undefined) return otherwise;
  const written = takesArgumentsUnnamed(plan.original) ? undefined : writtenParameters(plan);

  function answer(standIn: unknown, instance: unknown, args: unknown[], error: unknown): unknown {
    const method = methodOf(standIn, plan.key);
    // A subclass of the service inherits the command itself, which would run the body and fall back again.
    const isInherited = method === plan.wrapper && standIn?.constructor !== instance?.constructor;
    if (method === undefined || isInherited)
      return otherwise === undefined ? NO_FALLBACK : otherwise(instance, args, error);
    return method.apply(standIn, withError(args, written ?? mirroredParameters(method), error));
  }

  return (instance, args, error) => {
    const standIn = standInFor(instance, defaults, error);
    // A Proxy that answers to every name has a `then` too, which never calls back.
    const isPromised = isThenable(standIn) && methodOf(standIn, plan.key) === undefined;
    if (!isPromised) return answer(standIn, instance, args, error);
    return Promise.resolve(standIn).then((awaited) => {
      const result = answer(awaited, instance, args, error);
      // The engine waits for no fallback of such a method, so its caller has this very promise.
      if (result === NO_FALLBACK && plan.command?.executionType === 'SYNCHRONOUS') throw error;
      return result;
    });
  };
}
