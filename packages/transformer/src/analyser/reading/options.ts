import {
  checkOptions,
  describe,
  type PropertyKind,
  type PropertyValue,
  TIMEOUT_PROPERTY,
} from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { type Context, DYNAMIC, suggesting } from '../context.js';
import type { Dynamic } from '../types.js';
import { runCheck, specimenOf } from './engine-checks.js';
import { OPTION_TABLES, type OptionTable } from './option-tables.js';
import { type Properties, readProperties } from './properties.js';
import { placeWithin } from './syntax.js';
import { type Entry, isUnset, type Item, textOf, UNKNOWN } from './value.js';

/** The options of one decorator or call. */
export interface Options {
  /** The decorator or the call. */
  readonly home: TS.Node;
  /** Those that are set. A value that was refused is unknown, so that it causes no second finding. */
  readonly entries: Map<string, Entry>;
  /** Whether there may be others. */
  readonly isOpen: boolean;
  readonly properties: Partial<Record<PropertyKind, Properties>>;
}

const PROPERTY_OPTIONS = new Map<string, PropertyKind>([
  ['commandProperties', 'command'],
  ['threadPoolProperties', 'threadpool'],
  ['collapserProperties', 'collapser'],
]);

export function propertiesOf(options: Options, kind: PropertyKind): Properties {
  return (options.properties[kind] ??= { settings: new Map(), isOpen: options.isOpen });
}

function readEntries(
  context: Context,
  options: Options,
  written: ReadonlyMap<string, Entry>,
  { checks }: OptionTable,
  owner: string,
): void {
  let timeout: PropertyValue | undefined;
  for (const [option, entry] of written) {
    const kind = PROPERTY_OPTIONS.get(option);
    if (!Object.hasOwn(checks, option)) {
      const cure = suggesting(option, Object.keys(checks), '');
      context.report.error(
        'unknownOption',
        entry.name,
        `${owner}: there is no option ${describe(option)}.`,
        cure,
      );
    } else if (isUnset(entry.value)) continue;
    else if (kind !== undefined) options.properties[kind] = readProperties(context, kind, entry, owner);
    else {
      const specimen = specimenOf(context, entry.value);
      const checked =
        specimen === undefined
          ? undefined
          : runCheck(context, 'badValue', entry.node, () => ({
              value: checks[option]!(specimen, option, owner),
            }));
      if (option === 'timeout') timeout = checked?.value as PropertyValue | undefined;
      if (checked === undefined) options.entries.set(option, { ...entry, value: UNKNOWN });
      else if (checked.value !== undefined) options.entries.set(option, entry);
    }
  }
  const node = options.entries.get('timeout')?.node;
  if (node === undefined && !options.isOpen) return;
  const setting = node === undefined || timeout === undefined ? undefined : { value: timeout, node };
  propertiesOf(options, 'command').settings.set(TIMEOUT_PROPERTY, setting);
}

function checkCombination(
  { report }: Context,
  { entries, home, isOpen }: Options,
  table: OptionTable,
  owner: string,
): void {
  const { required, exclusive = [] } = table;
  if (required !== undefined && !isOpen && !entries.has(required))
    report.error('missingOption', home, `${owner}: the option ${required} is missing.`, `Add ${required}.`);
  const given = exclusive.filter((option) => {
    const value = entries.get(option)?.value ?? UNKNOWN;
    return value.kind === 'primitive' ? Boolean(value.value) : value.kind !== 'unknown';
  });
  if (given.length > 1) {
    const place = placeWithin(home, entries.get(given[1]!)!.name);
    report.error('conflict', place, `${owner}: ${given.join(' and ')} exclude each other.`, 'Keep one.');
  }
}

/** Reads the options given to a part of the API, and reports each that it would refuse. */
export function readOptions(
  context: Context,
  api: keyof typeof OPTION_TABLES,
  home: TS.Node,
  { node, value }: Item,
  owner: string,
): Options {
  const table = OPTION_TABLES[api];
  const isOpen = value.kind === 'object' ? value.isOpen : !isUnset(value);
  const options: Options = { home, entries: new Map(), isOpen, properties: {} };
  if (value.kind === 'object') readEntries(context, options, value.entries, table, owner);
  else runCheck(context, 'badValue', node, () => checkOptions(specimenOf(context, value), {}, owner));
  checkCombination(context, options, table, owner);
  return options;
}

/** Stands for the options of a decorator that is applied out of sight. */
export function unreadOptions(home: TS.Node): Options {
  return { home, entries: new Map(), isOpen: true, properties: {} };
}

/** The first of `layers` that sets an option, or may set it. */
export function layerWith(layers: readonly (Options | undefined)[], option: string): Options | undefined {
  return layers.find((layer) => layer !== undefined && (layer.isOpen || layer.entries.has(option)));
}

/** An option that is a name, from the first of `layers` that has it. */
export function nameIn(
  layers: readonly (Options | undefined)[],
  option: string,
): string | Dynamic | undefined {
  const layer = layerWith(layers, option);
  return layer && (textOf(layer.entries.get(option)?.value)?.trim() ?? DYNAMIC);
}

/** Where to show a fault in an option. */
export function placeOf({ home, entries }: Options, option: string): TS.Node {
  return placeWithin(home, entries.get(option)?.node ?? home);
}

/** A property, from the first of `layers` that has it. */
export function propertyIn(
  layers: readonly Options[],
  kind: PropertyKind,
  name: string,
): PropertyValue | Dynamic | undefined {
  for (const layer of layers) {
    const { settings, isOpen } = propertiesOf(layer, kind);
    if (isOpen || settings.has(name)) return settings.get(name)?.value ?? DYNAMIC;
  }
  return undefined;
}
