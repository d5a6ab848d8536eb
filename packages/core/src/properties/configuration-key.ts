import { nearest } from '../support/nearest.js';
import { canonicalName, foldName, nearestName, PROPERTY_KINDS } from './names.js';
import { PROPERTIES, type PropertyKind } from './table.js';

/** `hystrix.<kind>.<target>.<name>`, taken apart. The target is `default` or a key, which may hold dots. */
export interface ConfigurationKey {
  readonly kind: PropertyKind;
  readonly target: string;
  readonly name: string;
}

/** No property name has more segments than this. */
const LONGEST_NAME = 4;
/** Inside a target, one of these shows that the start of a property's name was taken for part of a key. */
const NAME_FRAGMENTS = new Set(['execution', 'isolation', 'circuitbreaker', 'rollingstats']);

export function formatKey({ kind, target, name }: ConfigurationKey): string {
  return `hystrix.${kind}.${target}.${name}`;
}

function isTarget(segments: readonly string[]): boolean {
  const [first = '', ...rest] = segments;
  if (segments.includes('') || first === '' || NAME_FRAGMENTS.has(foldName(first))) return false;
  if (rest.length === 0) return true;
  return first !== 'default' && !rest.some((segment) => NAME_FRAGMENTS.has(foldName(segment)));
}

function splitTarget(kind: PropertyKind, segments: readonly string[]): ConfigurationKey | undefined {
  for (let length = Math.min(LONGEST_NAME, segments.length); length > 0; length--) {
    const name = canonicalName(kind, segments.slice(-length).join('.'));
    const target = segments.slice(0, -length);
    if (name !== undefined) return isTarget(target) ? { kind, target: target.join('.'), name } : undefined;
  }
  return undefined;
}

/** Reads a key in any accepted spelling; `undefined` if it names no property. */
export function parseKey(written: string): ConfigurationKey | undefined {
  const [root = '', kindWritten = '', ...rest] = written.split('.');
  const kind = PROPERTY_KINDS.find((candidate) => candidate === foldName(kindWritten));
  return foldName(root) === 'hystrix' && kind !== undefined ? splitTarget(kind, rest) : undefined;
}

function startsName(segment: string): boolean {
  const start = `${foldName(segment)}.`;
  const starts = (name: string): boolean => `${foldName(name)}.`.startsWith(start);
  return PROPERTY_KINDS.some((kind) => Object.keys(PROPERTIES[kind]).some(starts));
}

function isKind(segment: string): boolean {
  return PROPERTY_KINDS.some((kind) => kind === foldName(segment));
}

/** A block that is indented too far has a whole name at its end, as in `execution.circuitBreaker.enabled`. */
function withoutStrayHeadings(segments: readonly string[]): string {
  const endings = segments.slice(-LONGEST_NAME).map((_, start, last) => last.slice(start).join('.'));
  const isName = (ending: string): boolean => PROPERTY_KINDS.some((kind) => canonicalName(kind, ending));
  return endings.find((ending) => ending.includes('.') && isName(ending)) ?? segments.join('.');
}

/** The valid key that was most likely meant. */
export function nearestKey(written: string): string {
  const all = written.split('.');
  const [first = '', ...others] = all.length > 1 && /^hys/i.test(all[0]!) ? all.slice(1) : all;
  const namesKind = !startsName(first) && first !== 'default' && others.length > 0;
  const segments = (namesKind ? others : [first, ...others]).filter((segment) => !isKind(segment));

  const nameStart = segments.findIndex(startsName);
  const targetLength = segments[0] === 'default' ? 1 : nameStart >= 0 ? nameStart : 1;
  const keyed = segments.length > targetLength ? segments.slice(0, targetLength) : [];
  const target = keyed.filter(Boolean).join('.') || 'default';
  const name = withoutStrayHeadings(segments.slice(keyed.length));

  const likelyKind = namesKind ? (nearest(first, PROPERTY_KINDS) as PropertyKind) : 'command';
  const kind = [likelyKind, ...PROPERTY_KINDS].find((other) => canonicalName(other, name)) ?? likelyKind;
  return formatKey({ kind, target, name: canonicalName(kind, name) ?? nearestName(kind, name) });
}
