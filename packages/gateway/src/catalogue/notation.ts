/** A predicate or filter in its expanded form. `args` may be nested, or flat with keys like `a.b` and `a[0]`. */
export interface Definition {
  readonly name: string;
  readonly args?: Readonly<Record<string, unknown>> | undefined;
}

/** Spring's name for a shortcut's value, which is followed by its position. */
export const GENERATED_KEY = '_genkey_';

export function looseName(name: string): string {
  return name.replace(/[-_\s]/g, '').toLowerCase();
}

export function splitAtCommas(text: string): string[] {
  return text
    .split(',')
    .map((piece) => piece.trim())
    .filter((piece) => piece !== '');
}

/** `Name=a, b`. There is no quoting. */
export function parseShortcut(shortcut: string): Definition {
  const mark = shortcut.indexOf('=');
  if (mark < 0) return { name: shortcut.trim(), args: {} };
  const values = splitAtCommas(shortcut.slice(mark + 1));
  return {
    name: shortcut.slice(0, mark).trim(),
    args: Object.fromEntries(values.map((value, index) => [GENERATED_KEY + index, value])),
  };
}
