import { canonicalName, parseProperties, type PropertyKind, type PropertyValue } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { runCheck, specimenOf } from './engine-checks.js';
import { type Entry, isUnset, type Item, textOf, UNKNOWN } from './value.js';

export interface Setting {
  readonly value: PropertyValue;
  readonly node: TS.Node;
}

/** Properties by full name; `undefined` for one whose value is not known. If open, there may be others. */
export interface Properties {
  readonly settings: Map<string, Setting | undefined>;
  isOpen: boolean;
}

/** In order, with `undefined` for an entry that might be any. */
function entriesOf({ value }: Item): ([string, Entry] | undefined)[] | undefined {
  if (value.kind === 'unknown') return [undefined];
  if (value.kind === 'object') {
    const entries = [...value.entries].filter(([, entry]) => !isUnset(entry.value));
    return value.isOpen ? [undefined, ...entries] : entries;
  }
  if (value.kind !== 'list' || value.items.some((item) => !['object', 'unknown'].includes(item.value.kind)))
    return undefined;
  return value.items.map((item) => {
    const fields = item.value.kind === 'object' ? item.value.entries : undefined;
    const name = fields?.get('name');
    const spelling = textOf(name?.value);
    if (name === undefined || spelling === undefined) return undefined;
    return [spelling, { node: item.node, value: UNKNOWN, ...fields?.get('value'), name: name.node }];
  });
}

/** Reads and checks `commandProperties` or its like, written as a map or as Javanica's list. */
export function readProperties(
  context: Context,
  kind: PropertyKind,
  written: Item,
  owner: string,
): Properties {
  const properties: Properties = { settings: new Map(), isOpen: false };
  const { settings } = properties;
  const entries = entriesOf(written);
  if (entries === undefined)
    runCheck(context, 'badValue', written.node, () =>
      parseProperties(kind, specimenOf(context, written.value), owner),
    );
  for (const entry of entries ?? []) {
    if (entry === undefined) {
      properties.isOpen = true;
      settings.clear();
      continue;
    }
    const [spelling, { name: nameNode, node, value }] = entry;
    const name = canonicalName(kind, spelling);
    const specimen = specimenOf(context, value);
    const parse = (): Readonly<Record<string, PropertyValue>> =>
      parseProperties(kind, [{ name: spelling, value: specimen }], owner);
    if (name === undefined) runCheck(context, 'unknownProperty', nameNode, parse);
    else {
      const parsed = specimen === undefined ? undefined : runCheck(context, 'badValue', node, parse);
      settings.set(name, parsed && { value: parsed[name]!, node });
    }
  }
  return properties;
}
