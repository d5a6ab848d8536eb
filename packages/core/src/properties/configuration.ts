import { HystrixDefinitionException } from '../exceptions.js';
import { describe } from '../support/describe.js';
import { formatKey, nearestKey, parseKey } from './configuration-key.js';
import type { DeclaredProperties } from './declared.js';
import { PROPERTIES, type PropertyKind, type PropertyValue, type PropertyValues } from './table.js';
import { parseValue } from './values.js';

/** Flat `hystrix.*` keys with their values. `null` removes a key. */
export type Settings = Readonly<Record<string, PropertyValue | null | undefined>>;

/** Checks every key and value, and gives them in canonical form. Throws on the first that is wrong. */
export function parseSettings(settings: Settings): Map<string, PropertyValue | null> {
  if (typeof settings !== 'object' || settings === null || Symbol.iterator in settings) {
    throw new HystrixDefinitionException(
      `Settings must be a plain object of hystrix.* keys, but are ${describe(settings)}.`,
    );
  }
  const parsed = new Map<string, PropertyValue | null>();
  for (const [written, value] of Object.entries(settings)) {
    const key = parseKey(written);
    if (key === undefined) {
      throw new HystrixDefinitionException(
        `There is no setting ${describe(written)}. Did you mean ${describe(nearestKey(written))}?`,
      );
    }
    if (value === undefined) continue;
    const canonical = formatKey(key);
    parsed.set(canonical, value === null ? null : parseValue(key.kind, key.name, value, describe(canonical)));
  }
  return parsed;
}

/** What code says of one command, pool or collapser. */
export interface PropertySubject {
  /** The names under which configuration may address it, the most specific first. */
  readonly targets: readonly string[];
  readonly declared: DeclaredProperties;
  /** Replaces built-in values, below all configuration. */
  readonly builtIn?: DeclaredProperties;
}

/** The settings made while the program runs, and the order in which they meet those from code. */
export class Configuration {
  private readonly values = new Map<string, PropertyValue>();

  /** All or nothing. */
  update(settings: Settings): void {
    for (const [key, value] of parseSettings(settings)) {
      if (value === null) this.values.delete(key);
      else this.values.set(key, value);
    }
  }

  clear(): void {
    this.values.clear();
  }

  resolve<Kind extends PropertyKind>(kind: Kind, subject: PropertySubject): PropertyValues<Kind> {
    const entries = Object.entries(PROPERTIES[kind]).map(([name, spec]) => [
      name,
      this.configured(kind, subject.targets, name) ??
        subject.declared[name] ??
        this.configured(kind, ['default'], name) ??
        subject.builtIn?.[name] ??
        spec.default,
    ]);
    return Object.freeze(Object.fromEntries(entries)) as PropertyValues<Kind>;
  }

  private configured(kind: PropertyKind, targets: readonly string[], name: string): PropertyValue | undefined {
    if (this.values.size === 0) return undefined;
    for (const target of targets) {
      const value = this.values.get(formatKey({ kind, target, name }));
      if (value !== undefined) return value;
    }
    return undefined;
  }
}
