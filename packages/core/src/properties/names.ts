import { nearest } from '../support/nearest.js';
import { ALIASES, PROPERTIES, type PropertyKind } from './table.js';

export const PROPERTY_KINDS = Object.keys(PROPERTIES) as readonly PropertyKind[];

/** Names ignore case and hyphens. */
export function foldName(name: string): string {
  return name.toLowerCase().replaceAll('-', '');
}

const spellings = new Map<PropertyKind, ReadonlyMap<string, string>>();

function spellingsOf(kind: PropertyKind): ReadonlyMap<string, string> {
  let known = spellings.get(kind);
  if (known === undefined) {
    const names = Object.keys(PROPERTIES[kind]).map((name) => [name, name] as const);
    const all = [...names, ...Object.entries(ALIASES[kind])];
    spellings.set(kind, (known = new Map(all.map(([spelling, name]) => [foldName(spelling), name]))));
  }
  return known;
}

/** The property's full name, or `undefined` if this kind has none that is spelled so. */
export function canonicalName(kind: PropertyKind, written: string): string | undefined {
  return spellingsOf(kind).get(foldName(written));
}

function lastSegment(name: string): string {
  return foldName(name.slice(name.lastIndexOf('.') + 1));
}

/** People drop or invent the middle of a name more often than its end, so a matching end comes first. */
export function nearestName(kind: PropertyKind, written: string): string {
  const names = Object.keys(PROPERTIES[kind]);
  const ending = lastSegment(written);
  const alike = names.filter((name) => {
    const last = lastSegment(name);
    return ending.length > 3 && (last.startsWith(ending) || ending.startsWith(last));
  });
  return nearest(foldName(written), alike.length > 0 ? alike : names)!;
}
