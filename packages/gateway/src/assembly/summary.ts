import { argumentsOf, isPositional } from '../catalogue/arguments.js';
import type { Step } from '../loading/steps.js';

/** `Name=a, b` for a shortcut, and `Name(key: value)` for the expanded form. */
export function describeStep({ definition }: Step): string {
  if (typeof definition === 'function') return `(${definition.name || 'function'})`;
  const all = argumentsOf(definition);
  const shown = (value: unknown): string =>
    typeof value === 'function' || typeof value === 'object' ? `(${typeof value})` : String(value);
  if (all.length === 0) return definition.name;
  return all.every(({ key }) => isPositional(key))
    ? `${definition.name}=${all.map(({ value }) => shown(value)).join(', ')}`
    : `${definition.name}(${all.map(({ key, value }) => `${key}: ${shown(value)}`).join(', ')})`;
}
