import { type AnyFunction, type DeclaredParameters, readSignature } from '@hystrix-ts/core';
import type { MethodPlan } from '../plan/method-plan.js';

const ERROR_NAME = /^_*(e|ex|err|t|cause|reason|throwable|\w*(error|exception))\d*$/i;

/** What the source says; `undefined` if all that we saw was a foreign decorator's `(...args)`. */
export function writtenParameters(plan: MethodPlan): DeclaredParameters | undefined {
  const { original, name, isSource, facts } = plan;
  if (facts?.parameters !== undefined) return facts.parameters;
  const signature = readSignature(original);
  const forwardsAll = signature.count === 0 && (signature.hasRest || signature.readsArguments);
  if (isSource || !forwardsAll || signature.head.split(' ').includes(name)) return signature;
  return original.length > 0 ? { count: original.length, hasRest: true } : undefined;
}

/** A command's parameters, going by those of a fallback that repeats them. */
export function mirroredParameters(fallback: AnyFunction): DeclaredParameters {
  const { count, hasRest, lastParameter = '' } = readSignature(fallback);
  return ERROR_NAME.test(lastParameter)
    ? { count: count - 1, hasRest: false }
    : { count, hasRest: hasRest || count === 0 };
}
