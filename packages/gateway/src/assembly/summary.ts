import { argumentsOf, isPositional } from '../catalogue/arguments.js';
import { type Definition, parseShortcut } from '../catalogue/notation.js';
import type { Step } from '../loading/steps.js';

/** What a placeholder brings to any other may be a secret. */
const SHOWN_RESOLVED = ['Path', 'Host'];

function withPlaceholders(definition: Definition, { setting }: Step): Definition {
  if (
    SHOWN_RESOLVED.includes(definition.name) ||
    !setting.leaves.some(({ written }) => written.includes('${'))
  )
    return definition;
  const args = (setting.at('args')?.unresolved() || {}) as Definition['args'];
  return setting.children.length > 0 ? { name: definition.name, args } : parseShortcut(setting.written);
}

function shown(value: unknown): string {
  return typeof value === 'function' || typeof value === 'object' ? `(${typeof value})` : String(value);
}

/** `Name=a, b` for a shortcut, and `Name(key: value)` for the expanded form. */
export function describeStep(step: Step): string {
  if (typeof step.definition === 'function') return `(${step.definition.name || 'function'})`;
  const definition = withPlaceholders(step.definition, step);
  const all = argumentsOf(definition);
  if (all.length === 0) return definition.name;
  return all.every(({ key }) => isPositional(key))
    ? `${definition.name}=${all.map(({ value }) => shown(value)).join(', ')}`
    : `${definition.name}(${all.map(({ key, value }) => `${key}: ${shown(value)}`).join(', ')})`;
}
