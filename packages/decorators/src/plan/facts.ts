import {
  type DeclaredParameters,
  EXECUTION_TYPES,
  type ExecutionType,
  isObject,
  requirePeer,
} from '@hystrix-ts/core';

/**
 * The static getter that the transformer writes; docs/build-checks.md gives its format. Compiled code outlives
 * releases, so whatever is not understood is passed over.
 */
const FACTS = 'hystrix-ts:facts:1';

/** What the compiler knew of a method. */
export interface MethodFacts {
  readonly name: string | undefined;
  readonly executionType: ExecutionType | undefined;
  readonly parameters: DeclaredParameters | undefined;
}

const asList = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : []);
const asName = (value: unknown): string | undefined => (typeof value === 'string' && value) || undefined;

/** Its own only: a subclass that was compiled without the transformer has none. */
function factsOf(type: object): readonly unknown[] {
  return asList(Object.getOwnPropertyDescriptor(type, FACTS)?.get?.call(type));
}

/** The name in the class's source, which a minifier does not reach. */
export function writtenName(type: object): string | undefined {
  return asName(factsOf(type)[0]);
}

/** A bundle may hold RxJS out of our reach. The first call then shows its class, as it does without facts. */
function canMakeObservables(): boolean {
  try {
    return isObject(requirePeer('rxjs', 'An Observable'));
  } catch {
    return false;
  }
}

export function methodFacts(type: object, key: string | symbol, isStatic: boolean): MethodFacts | undefined {
  const methods = factsOf(type)[isStatic ? 2 : 1];
  if (!isObject(methods) || !Object.hasOwn(methods, key)) return undefined;
  const [name, kind, count, hasRest] = asList(Reflect.get(methods, key));
  const isUsable = kind !== 'OBSERVABLE' || canMakeObservables();
  const isCount = typeof count === 'number' && Number.isInteger(count) && count >= 0;
  return {
    name: asName(name),
    executionType: isUsable ? EXECUTION_TYPES.find((known) => known === kind) : undefined,
    parameters: isCount && typeof hasRest === 'boolean' ? { count, hasRest } : undefined,
  };
}
