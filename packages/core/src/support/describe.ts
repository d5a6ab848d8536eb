import { inspect } from 'node:util';

/** A value as it should appear in a message: short, on one line, with control characters escaped and no URL's password. */
export function describe(value: unknown): string {
  try {
    const shown = value instanceof Error ? `${value.name}: ${value.message}` : value;
    const limits = { depth: 1, breakLength: Infinity, maxStringLength: 300, maxArrayLength: 5 };
    return inspect(shown instanceof URL ? shown.href : shown, limits).replace(/:\/\/\S*@/g, '://***@');
  } catch {
    return 'a value that cannot be shown';
  }
}
