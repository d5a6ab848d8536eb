import { describe } from '@hystrix-ts/core';
import { HystrixConfigException } from '../config-exception.js';
import { LIMITS } from '../limits.js';
import { type Environment, type Property, relaxed, variableFor } from './property.js';

/** Gives a property's value with its placeholders filled in, or throws with that property's file and line. */
export type Resolver = (property: Property) => string;

type Lookup = (name: string) => string | undefined;

interface Placeholder {
  readonly name: string;
  readonly fallback: string | undefined;
  /** The index after its closing brace. */
  readonly end: number;
}

function placeholderAt(text: string, start: number): Placeholder | undefined {
  let colon: number | undefined;
  for (let at = start + 2, depth = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === ':' && depth === 0) colon ??= at;
    else if (text[at] === '}' && depth-- === 0) {
      const fallback = colon === undefined ? undefined : text.slice(colon + 1, at);
      return { name: text.slice(start + 2, colon ?? at), fallback, end: at + 1 };
    }
  }
  return undefined;
}

/** What one resolver has spent on all its properties, each of which may stay just within its own limits. */
interface Totals {
  placeholders: number;
  characters: number;
}

/** The filling in of one property. Its errors give names as written and never a value, which may be a secret. */
class Expansion {
  private count = 0;
  private readonly underWay = new Set<string>();

  constructor(
    private readonly property: Property,
    private readonly lookup: Lookup,
    private readonly totals: Totals,
  ) {}

  expand(text: string, depth: number): string {
    if (depth > 0) this.countCharacters(text);
    let result = '';
    let from = 0;
    for (let start = text.indexOf('${'); start >= 0; start = text.indexOf('${', from)) {
      const placeholder = placeholderAt(text, start);
      if (placeholder === undefined) break;
      result += text[start - 1] === '\\' ? text.slice(from, start - 1) : text.slice(from, start);
      from = placeholder.end;
      result += text[start - 1] === '\\' ? text.slice(start, from) : this.fill(placeholder, depth + 1);
    }
    result += text.slice(from);
    if (depth > 0 || from > 0) this.checkLength(result);
    return result;
  }

  private fill({ name: written, fallback }: Placeholder, depth: number): string {
    if (depth > LIMITS.placeholderDepth)
      this.fail(`nests placeholders more than ${LIMITS.placeholderDepth} deep`);
    if (++this.count > LIMITS.placeholders) this.fail(`needs more than ${LIMITS.placeholders} placeholders`);
    if (++this.totals.placeholders > LIMITS.placeholdersInAll)
      this.fail(`takes the placeholders of all values past ${LIMITS.placeholdersInAll}`);
    const name = this.expand(written, depth);
    if (this.underWay.has(name)) this.fail(`leads to ${describe(written)}, which refers to itself`);
    const value = this.lookup(name);
    if (value === undefined) {
      if (fallback !== undefined) return this.expand(fallback, depth);
      this.fail(`needs ${describe(written)}, which is not set. Set it, or give a default: \${name:default}`);
    }
    this.underWay.add(name);
    const expanded = this.expand(value, depth);
    this.underWay.delete(name);
    return expanded;
  }

  private countCharacters({ length }: string): void {
    if ((this.totals.characters += length) > LIMITS.expandedInAll)
      this.fail(`takes the placeholders of all values past ${LIMITS.expandedInAll} characters`);
  }

  private checkLength(text: string): void {
    if (text.length > LIMITS.expandedLength)
      this.fail(`expands to more than ${LIMITS.expandedLength} characters`);
  }

  private fail(fault: string): never {
    throw new HystrixConfigException(`${describe(this.property.key)} ${fault}.`, this.property);
  }
}

/**
 * Resolves only what it is asked for, so a placeholder in a key that nobody reads cannot fail.
 * `properties` come weakest first. `winner` says which answers a name that both they and `env` have.
 */
export function createResolver(
  properties: readonly Property[],
  env: Environment,
  winner: 'environment' | 'properties' = 'environment',
): Resolver {
  let byKey: Map<string, Property[]> | undefined;
  const fromProperties: Lookup = (name) => {
    byKey ??= groupByKey(properties);
    const alike = byKey.get(relaxed(name)) ?? [];
    // Capitals name a variable: in `timeout: ${TIMEOUT:500}`, the key does not refer to itself.
    if (name !== name.toLowerCase() && name === name.toUpperCase())
      return alike.findLast(({ key }) => key === name)?.value;
    // Two commands' keys may differ only in case, so the exact spelling is preferred within a file.
    const strongest = alike.at(-1);
    return (alike.findLast(({ key, file }) => key === name && file === strongest?.file) ?? strongest)?.value;
  };
  const fromEnvironment: Lookup = (name) => {
    const variable = variableFor(name, env);
    return variable === undefined ? undefined : env[variable];
  };
  const lookup: Lookup = (name) =>
    winner === 'environment'
      ? (fromEnvironment(name) ?? fromProperties(name))
      : (fromProperties(name) ?? fromEnvironment(name));
  const totals: Totals = { placeholders: 0, characters: 0 };
  const resolved = new WeakMap<Property, string>();
  return (property) => {
    const text = resolved.get(property) ?? new Expansion(property, lookup, totals).expand(property.value, 0);
    resolved.set(property, text);
    return text;
  };
}

function groupByKey(properties: readonly Property[]): Map<string, Property[]> {
  const groups = new Map<string, Property[]>();
  for (const property of properties) {
    const key = relaxed(property.key);
    const group = groups.get(key);
    if (group === undefined) groups.set(key, [property]);
    else group.push(property);
  }
  return groups;
}
