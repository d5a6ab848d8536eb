import { formatKey, nearestKey, parseKey, PROPERTIES } from '@hystrix-ts/core';
import { relaxed } from './property.js';

/** Real keys of the metrics stream, the dashboard and the JVM's plumbing, which set nothing on a command. */
const NOT_FOR_COMMANDS =
  /^hystrix\.((config\.)?stream|dashboard|plugin|timer|sharesecuritycontext|metrics\.(enabled|pollingintervalms))(\.|$)/;

/** Every name's beginnings: `execution`, `execution.isolation` and so on. */
const SECTIONS = new Set(
  Object.values(PROPERTIES)
    .flatMap((table) => Object.keys(table))
    .map((name) => relaxed(name).split('.'))
    .flatMap((segments) => segments.map((_, length) => segments.slice(0, length).join('.'))),
);

/** A heading with nothing under it, as is left when its settings are commented out. */
export function isSection(key: string): boolean {
  const [, kind, , ...name] = relaxed(key).split('.');
  return kind === undefined || (Object.hasOwn(PROPERTIES, kind) && SECTIONS.has(name.join('.')));
}

/** At most two of the word's letters are wrong, missing or extra, in whatever order. */
function resemblesRoot(segment: string): boolean {
  const shared = [...'hystrix'].filter((letter) => segment.includes(letter)).length;
  return Math.max(segment.length, 'hystrix'.length) - shared <= 2;
}

/** `default` with other capitals, or with a letter dropped, doubled or out of place. It is a valid key all the same. */
export function resemblesDefault(target: string): boolean {
  const letters = new Set(target.toLowerCase());
  const isMadeOfDefault = /^d[default]{5,7}$/i.test(target);
  return target !== 'default' && isMadeOfDefault && letters.size >= Math.min(target.length, 'default'.length);
}

/** Without a space after its colon, YAML takes `coreSize:5` for the value of the heading above it. */
function withRunOnName(key: string, value: string): string {
  const whole = `${key}.${/^[\w.-]+(?=[:=：])/.exec(value)?.[0] ?? ''}`;
  return parseKey(whole) === undefined ? key : whole;
}

/** For a key that sets nothing, a way to find the one meant; `undefined` if it is somebody else's, or harmless. */
export function intendedKey(key: string, value: string): (() => string) | undefined {
  const segments = key.split('.');
  if (relaxed(segments[0]!) === 'hystrix') {
    const isHarmless = NOT_FOR_COMMANDS.test(relaxed(key)) || (value === '' && isSection(key));
    return isHarmless ? undefined : () => nearestKey(withRunOnName(key, value));
  }
  // What belongs under `hystrix:`, but was not indented.
  const unindented = segments[0] === 'command' ? parseKey(`hystrix.${key}`) : undefined;
  if (unindented !== undefined && segments.at(-1) !== 'timeout') return () => formatKey(unindented);
  // A whole valid key under a misspelled root, or indented under something else.
  const root = segments.findIndex((segment) => resemblesRoot(segment.toLowerCase()));
  const meant = root < 0 ? undefined : parseKey(['hystrix', ...segments.slice(root + 1)].join('.'));
  return meant && (() => formatKey(meant));
}
