/**
 * The static getter that the transformer writes; docs/build-checks.md gives its format. Anything but a new item
 * at an array's end needs a new number.
 */
export const FACTS = 'hystrix-ts:facts:1';

/** Its own only: a subclass that was compiled without the transformer has none. */
export function factsOf(type: object): readonly unknown[] {
  const facts: unknown = Object.getOwnPropertyDescriptor(type, FACTS)?.get?.call(type);
  return Array.isArray(facts) ? facts : [];
}

/** The name in the class's source, which a minifier does not reach. */
export function writtenName(type: object): string | undefined {
  const [name] = factsOf(type);
  return (typeof name === 'string' && name) || undefined;
}
