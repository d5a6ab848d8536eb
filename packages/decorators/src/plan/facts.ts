import {
  type DeclaredParameters,
  EXECUTION_TYPES,
  type ExecutionType,
  factsOf,
  isObject,
  requirePeer,
} from '@hystrix-ts/core';

/** What the compiler knew of a method. */
export interface MethodFacts {
  readonly name: string | undefined;
  readonly executionType: ExecutionType | undefined;
  readonly parameters: DeclaredParameters | undefined;
}

/** A bundle may hold RxJS out of our reach. The first call then shows its class, as it does without facts. */
function canMakeObservables(): boolean {
  try {
    return isObject(requirePeer('rxjs', 'An Observable'));
  } catch {
    return false;
  }
}

/** Compiled code outlives releases, so whatever is not understood is passed over. */
export function methodFacts(type: object, key: string | symbol, isStatic: boolean): MethodFacts | undefined {
  const methods = factsOf(type)[isStatic ? 2 : 1];
  if (!isObject(methods) || !Object.hasOwn(methods, key)) return undefined;
  const written: unknown = Reflect.get(methods, key);
  const [name, kind, count, hasRest]: unknown[] = Array.isArray(written) ? written : [];
  const isUsable = kind !== 'OBSERVABLE' || canMakeObservables();
  const isCount = typeof count === 'number' && Number.isInteger(count) && count >= 0;
  return {
    name: (typeof name === 'string' && name) || undefined,
    executionType: isUsable ? EXECUTION_TYPES.find((known) => known === kind) : undefined,
    parameters: isCount && typeof hasRest === 'boolean' ? { count, hasRest } : undefined,
  };
}
