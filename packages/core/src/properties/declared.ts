import { HystrixDefinitionException } from '../exceptions.js';
import { describe } from '../support/describe.js';
import { canonicalName, nearestName, PROPERTY_KINDS } from './names.js';
import type { CommandAliasValues, PropertyKind, PropertyValue, PropertyValues } from './table.js';
import { parseValue } from './values.js';

/** One entry of Javanica's list of properties. */
export interface HystrixProperty {
  readonly name: string;
  readonly value: PropertyValue;
}

/** Javanica's spelling of a property, for use in a list. */
export function HystrixProperty(property: HystrixProperty): HystrixProperty {
  return property;
}

type Written<Values> =
  | ({ readonly [Name in keyof Values]?: NonNullable<Values[Name]> | (string & {}) } & {
      readonly [hyphenated: `${string}-${string}`]: PropertyValue;
    })
  | { readonly [Name in keyof Values]?: NonNullable<Values[Name]> | (string & {}) }
  | readonly HystrixProperty[];

export type CommandProperties = Written<PropertyValues<'command'> & CommandAliasValues>;
export type ThreadPoolProperties = Written<PropertyValues<'threadpool'>>;
export type CollapserProperties = Written<PropertyValues<'collapser'>>;

/** Checked properties from code, by full name. */
export type DeclaredProperties = Readonly<Record<string, PropertyValue>>;

export const OPTION_NAMES: Record<PropertyKind, string> = {
  command: 'commandProperties',
  threadpool: 'threadPoolProperties',
  collapser: 'collapserProperties',
};

function entriesOf(written: unknown, subject: string): [string, unknown][] {
  const fail = (): never => {
    throw new HystrixDefinitionException(
      `${subject} must be a map of names to values, or a list of HystrixProperty({ name, value }), ` +
        `but is ${describe(written)}.`,
    );
  };
  if (typeof written !== 'object' || written === null) return fail();
  if (Array.isArray(written)) {
    return written.map((entry: Partial<HystrixProperty> | null) =>
      typeof entry?.name === 'string' ? [entry.name, entry.value] : fail(),
    );
  }
  if (written instanceof Map) return [...written].map(([name, value]) => [String(name), value]);
  return Object.entries(written).filter(([, value]) => value !== undefined);
}

function cureFor(kind: PropertyKind, name: string): string {
  const home = PROPERTY_KINDS.find((other) => canonicalName(other, name) !== undefined);
  return home ? `It belongs in ${OPTION_NAMES[home]}.` : `Did you mean '${nearestName(kind, name)}'?`;
}

/** Checks the properties that `owner` declares. Of two entries with one name, the later wins. */
export function parseProperties(kind: PropertyKind, written: unknown, owner: string): DeclaredProperties {
  const properties: Record<string, PropertyValue> = {};
  const subject = `${owner}: ${OPTION_NAMES[kind]}`;
  for (const [spelling, value] of entriesOf(written, subject)) {
    const name = canonicalName(kind, spelling);
    if (name === undefined) {
      throw new HystrixDefinitionException(
        `${subject} has no property ${describe(spelling)}. ${cureFor(kind, spelling)}`,
      );
    }
    properties[name] = parseValue(kind, name, value, `${owner}: ${name}`);
  }
  return properties;
}
