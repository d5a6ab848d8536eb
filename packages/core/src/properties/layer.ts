import type { PropertyValue } from './table.js';

/** The kinds of source, from the weakest to the strongest. `code` is `Hystrix.configure`. */
const SOURCES = ['file', 'environment', 'config-server', 'code', 'redis'] as const;

export type SettingSource = (typeof SOURCES)[number];

/** What one source says, under canonical keys and already checked. */
export interface Layer {
  readonly source: SettingSource;
  readonly values: ReadonlyMap<string, PropertyValue>;
  /** Where in the source a key was written, such as a file and line. */
  readonly origins?: ReadonlyMap<string, string> | undefined;
}

/** Weakest first. Layers of one kind keep their order, so the later wins. */
export function inOrder(layers: Iterable<Layer>): Layer[] {
  return [...layers].sort((a, b) => SOURCES.indexOf(a.source) - SOURCES.indexOf(b.source));
}

/** What is left of a name in an environment variable: its letters and digits, in capitals. */
export function variableForm(name: string): string {
  return name.replace(/[^\p{L}\p{N}]/gu, '').toUpperCase();
}

/** A variable cannot spell `getUser` or `user-service`, so its capitals stand for each key of that `variableForm`. */
export function isLoose(source: SettingSource, target: string): boolean {
  return source === 'environment' && target === target.toUpperCase();
}
