import {
  describe,
  formatKey,
  parseKey,
  parseSettings,
  PROPERTIES,
  type PropertyValue,
} from '@hystrix-ts/core';
import { formatPlace, HystrixConfigException } from '../config-exception.js';
import type { Resolver } from './placeholders.js';
import { type Property, withoutBrackets } from './property.js';
import { intendedKey, resemblesDefault } from './stray-keys.js';

/** A key that looks meant for Hystrix, and is misspelled or misplaced. */
export interface ConfigWarning {
  /** As written. */
  readonly key: string;
  /** The file's path, or the name of a source that is no file. */
  readonly file: string;
  readonly line: number | undefined;
  readonly message: string;
}

export interface ConfigResult {
  /** Typed values under canonical `hystrix.*` keys. */
  readonly settings: Record<string, PropertyValue>;
  readonly warnings: ConfigWarning[];
}

export interface Reading extends ConfigResult {
  /** Where each setting was written. */
  readonly origins: ReadonlyMap<string, string>;
}

/** Finding the nearest key is slow, so a file full of strays gets one only for the first. */
const MOST_SUGGESTIONS = 100;

export function warningFor({ key, file, line }: Property, intended: string | undefined): ConfigWarning {
  const suggestion = intended === undefined ? '' : ` Did you mean ${describe(intended)}?`;
  const message = `There is no setting ${describe(key)}.${suggestion}`;
  return { key, file, line, message };
}

function doubtAbout(
  { key, file, line }: Property,
  read: NonNullable<ReturnType<typeof parseKey>>,
): ConfigWarning {
  const intended = describe(formatKey({ ...read, target: 'default' }));
  const message = `${describe(key)} applies only to the key ${describe(read.target)}. Did you mean ${intended}?`;
  return { key, file, line, message };
}

/** Spring reads these words as booleans too. */
function asBoolean(text: string): string {
  return text.replace(/^\s*(yes|on)\s*$/i, 'true').replace(/^\s*(no|off)\s*$/i, 'false');
}

function typedValue(key: string, property: Property, resolve: Resolver): PropertyValue {
  const text = resolve(property);
  const { kind, name } = parseKey(key)!;
  try {
    return parseSettings({ [key]: PROPERTIES[kind][name]!.type === 'boolean' ? asBoolean(text) : text }).get(
      key,
    )!;
  } catch (error) {
    const { message } = error as Error;
    if (text === property.value) throw new HystrixConfigException(message, property);
    // What a placeholder brought may be a secret.
    const expectation = message.slice(0, message.indexOf(', but is ', describe(key).length));
    throw new HystrixConfigException(`${expectation}, but its placeholder gives something else.`, property);
  }
}

function refuseList(property: Property): void {
  const list = /^(.*)\[\d+\]$/.exec(property.key)?.[1];
  if (list === undefined || parseKey(withoutBrackets(list)) === undefined) return;
  throw new HystrixConfigException(`${describe(list)} must be one value, but is a list.`, property);
}

/** Picks out, resolves and types the properties that are ours. They come weakest first. Throws on a bad value. */
export function toSettings(properties: readonly Property[], resolve: Resolver): Reading {
  const winners = new Map<string, Property>();
  const warnings: ConfigWarning[] = [];
  for (const property of properties) {
    // A stray YAML dash puts an index in the key, which must not pass for part of a command's name.
    const unlisted = property.key.replace(/\[\d+\]/g, '');
    const dotted = withoutBrackets(unlisted);
    const key = unlisted === property.key ? parseKey(dotted) : undefined;
    if (key !== undefined) {
      winners.set(formatKey(key), property);
      if (resemblesDefault(key.target)) warnings.push(doubtAbout(property, key));
      continue;
    }
    refuseList(property);
    const intended = intendedKey(dotted, property.value);
    if (intended === undefined) continue;
    warnings.push(warningFor(property, warnings.length < MOST_SUGGESTIONS ? intended() : undefined));
  }
  const entries = [...winners];
  return {
    settings: Object.fromEntries(entries.map(([key, property]) => [key, typedValue(key, property, resolve)])),
    warnings,
    origins: new Map(entries.map(([key, property]) => [key, formatPlace(property)])),
  };
}
