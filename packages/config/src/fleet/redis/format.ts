// The stored format. docs/redis-format.md describes it, and released versions must go on reading it.
import { describe, formatKey, parseKey, parseSettings, type PropertyValue } from '@hystrix-ts/core';

export const VERSION_FIELD = 'version';
export const VERSION = '1';

/** The last word on one key. A removal is kept as a record, so that it can be told from a loss. */
export interface Override {
  readonly value: PropertyValue | null;
  /** When it was written, in milliseconds by Redis's clock. It rises with each write to the key. */
  readonly time: number;
  /** As stored, with any members that a later release added. */
  readonly text: string;
}

export interface Stored {
  /** Each field of the hash, good or not. */
  readonly fields: ReadonlySet<string>;
  readonly overrides: ReadonlyMap<string, Override>;
  /** What is wrong with each field that is meant as an override, but is none. */
  readonly faults: ReadonlyMap<string, string>;
}

export function encode(value: Override['value'], time: number): string {
  return JSON.stringify({ value, time });
}

function membersOf(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function decodeField(field: string, text: string): Override {
  const key = parseKey(field);
  if (key === undefined) throw new Error(`There is no setting ${describe(field)} in this release.`);
  if (formatKey(key) !== field)
    throw new Error(`${describe(field)} must be stored as ${describe(formatKey(key))}.`);
  const { value, time } = membersOf(text);
  if (value === undefined || typeof time !== 'number' || !Number.isSafeInteger(time)) {
    throw new Error(
      `${describe(field)} must hold JSON with a value and a time, but holds ${describe(text)}.`,
    );
  }
  return { value: parseSettings({ [field]: value as PropertyValue }).get(field) ?? null, time, text };
}

/** A bad field spoils no other: it must not stand in the way of opening a circuit. */
export function decode(hash: ReadonlyMap<string, string>): Stored {
  const overrides = new Map<string, Override>();
  const faults = new Map<string, string>();
  for (const [field, text] of hash) {
    if (!field.startsWith('hystrix.')) continue;
    try {
      overrides.set(field, decodeField(field, text));
    } catch (error) {
      faults.set(field, (error as Error).message);
    }
  }
  return { fields: new Set(hash.keys()), overrides, faults };
}
