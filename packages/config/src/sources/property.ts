import type { Place } from '../config-exception.js';

export type Environment = Readonly<Record<string, string | undefined>>;

/** One value under a flat key in Spring's style, such as `a.b[0].c`. */
export interface Property extends Place {
  readonly key: string;
  /** With its placeholders unresolved. Empty for a null, an empty list or an empty map. */
  readonly value: string;
}

/** `a[b.c].d` becomes `a.b.c.d`: brackets only protect a key's characters. Those of `find(String[])` stay. */
export function withoutBrackets(key: string): string {
  return key.replace(/\.?\[((?:[^[\]]|\[\])+)\]/g, '.$1').replace(/^\./, '');
}

/** The form in which Spring compares keys: without case, hyphens or underscores. */
export function relaxed(key: string): string {
  return withoutBrackets(key).toLowerCase().replace(/[-_]/g, '');
}

/** The variable that stands for a key, in any of the spellings that Spring tries. */
export function variableFor(key: string, env: Environment): string | undefined {
  const underscored = key.replace(/[.-]/g, '_');
  const names = [key, underscored, underscored.toUpperCase()];
  names.push(withoutBrackets(key).replaceAll('-', '').replaceAll('.', '_').toUpperCase());
  return names.find((name) => Object.hasOwn(env, name) && env[name] !== undefined);
}

export function splitNames(list: string): string[] {
  return list
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
}
