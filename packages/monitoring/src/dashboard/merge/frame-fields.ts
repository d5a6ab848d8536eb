import { PERCENTILES, type Tally } from '../report.js';

/** A frame from anywhere: no field can be trusted to be there, or to have its type. */
export type Frame = Readonly<Record<string, unknown>>;

export const LONGEST_NAME = 1000;
const LONGEST_VALUE = 200;
const MOST_VALUES = 10;

/** Keeps every sum finite. */
const LARGEST = 1e15;

export function isFrame(value: unknown): value is Frame {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whatever is not a count reads as 0. Turbine's running sums can dip below it. */
export function amount(value: unknown): number {
  return typeof value === 'number' && value > 0 && value <= LARGEST ? value : 0;
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return json;
  }
}

/**
 * How many of a frame's hosts have each value of a field. Turbine 1 adds numbers up, settings included,
 * and where texts differ it writes a map of counts as a JSON string. Turbine 2 writes settings as text,
 * and the map as an object.
 */
export function tally(field: unknown, hosts: number): Tally {
  const value = typeof field === 'string' && field.startsWith('{') ? parsed(field) : field;
  if (typeof value === 'number') return [[String(Math.round(value / hosts)), hosts]];
  if (typeof value === 'boolean') return [[String(value), hosts]];
  const entries =
    typeof value === 'string' ? [[value, hosts] as const] : isFrame(value) ? Object.entries(value) : [];
  return entries
    .map(([text, count]): Tally[number] => [text, Math.min(amount(count), hosts)])
    .filter(([text, count]) => count > 0 && text !== '' && text !== 'null' && text.length <= LONGEST_VALUE)
    .sort(commonestFirst)
    .slice(0, MOST_VALUES);
}

/** A group's or a pool's name. One host's is what it says, even if it looks like one of Turbine's maps. */
export function nameIn(field: unknown, hosts: number): string | undefined {
  if (hosts === 1 && typeof field === 'string') return field.slice(0, LONGEST_NAME) || undefined;
  return tally(field, hosts)[0]?.[0];
}

function commonestFirst([text, hosts]: Tally[number], [otherText, otherHosts]: Tally[number]): number {
  return otherHosts - hosts || (text < otherText ? -1 : 1);
}

export function mergeTallies(tallies: readonly Tally[]): Tally {
  const sums = new Map<string, number>();
  for (const each of tallies) {
    for (const [text, hosts] of each) sums.set(text, (sums.get(text) ?? 0) + hosts);
  }
  return [...sums].sort(commonestFirst).slice(0, MOST_VALUES);
}

export function hostsWith(values: Tally | undefined, wanted: string): number {
  return values?.find(([text]) => text === wanted)?.[1] ?? 0;
}

/** Turbine adds percentiles up too, which leaves only their average to be had. */
export function percentilesOf(field: unknown, hosts: number): number[] {
  if (!isFrame(field)) return [];
  let highest = 0;
  return PERCENTILES.map((which) => (highest = Math.max(highest, Math.round(amount(field[which]) / hosts))));
}
