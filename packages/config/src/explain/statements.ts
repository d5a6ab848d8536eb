import {
  formatKey,
  isLoose,
  type Layer,
  parseKey,
  type PropertyValue,
  type SettingSource,
  variableForm,
} from '@hystrix-ts/core';
import { formatPlace } from '../config-exception.js';
import { type Property, withoutBrackets } from '../sources/property.js';

export type Key = NonNullable<ReturnType<typeof parseKey>>;

/** What one place says of a key. */
export interface Statement {
  /** The key that it sets, which may be a `default`. */
  readonly key: string;
  /** One that its own source overrides is never used, and so stays as written. */
  readonly value: PropertyValue | null;
  readonly source: SettingSource | 'built-in';
  readonly origin: string;
}

export type Parsed = Statement & { readonly parts: Key };

export const isLooseKey = ({ source, parts }: Parsed): boolean =>
  isLoose(source as SettingSource, parts.target);

/** Weakest first. `properties` are all that the source wrote, of which its layer has only the last of each key. */
export function statementsOf(
  { source, values, origins }: Layer,
  properties: readonly Property[] = [],
): Parsed[] {
  const written = properties.flatMap((property) => {
    const parts = parseKey(withoutBrackets(property.key));
    if (parts === undefined) return [];
    return [{ key: formatKey(parts), parts, value: property.value, source, origin: formatPlace(property) }];
  });
  const last = new Map(written.map((statement) => [statement.key, statement]));
  return [
    ...written.filter((statement) => last.get(statement.key) !== statement),
    ...[...values].map(([key, value]) => ({
      key,
      parts: parseKey(key)!,
      value,
      source,
      origin: origins!.get(key)!,
    })),
  ];
}

export function reaches(statement: Parsed, target: string): boolean {
  const own = statement.parts.target;
  return isLooseKey(statement) ? variableForm(own) === variableForm(target) : own === target;
}
