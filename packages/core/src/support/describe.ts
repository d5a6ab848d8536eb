import { inspect } from 'node:util';

/** A value as it should appear in a message: short, on one line, with control characters escaped. */
export function describe(value: unknown): string {
  try {
    const shown = value instanceof Error ? `${value.name}: ${value.message}` : value;
    return inspect(shown, { depth: 1, breakLength: Infinity, maxStringLength: 300, maxArrayLength: 5 });
  } catch {
    return 'a value that cannot be shown';
  }
}
