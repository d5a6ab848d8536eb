import { DefinitionError } from './definition-error.js';
import { type Definition, GENERATED_KEY } from './notation.js';

/** One value under `args`, however deep it stood. */
export interface Argument {
  /** As written, with dots between levels and `[0]` for a list's items. */
  readonly key: string;
  /** The key without a last `[0]`. */
  readonly name: string;
  readonly index: number | undefined;
  readonly value: unknown;
}

const MOST_LEVELS = 16;

function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function* flatten(key: string, value: unknown, level: number): Generator<Argument> {
  if (level > MOST_LEVELS) throw new DefinitionError(`'args' nests over ${MOST_LEVELS} levels deep.`);
  if (Array.isArray(value) && value.length > 0) {
    for (const [index, item] of value.entries()) yield* flatten(`${key}[${index}]`, item, level + 1);
  } else if (isPlainObject(value)) {
    for (const [name, item] of Object.entries(value)) yield* flatten(`${key}.${name}`, item, level + 1);
  } else if (value !== undefined) {
    // Spring's own binder turns a list under `args` into keys that end in `.0`.
    const [, name = key, bracketed, dotted] = /^(.+)(?:\[(\d+)\]|\.(\d+))$/.exec(key) ?? [];
    const index = bracketed ?? dotted;
    yield { key, name, index: index === undefined ? undefined : Number(index), value: value ?? '' };
  }
}

export function argumentsOf({ args = {} }: Definition): Argument[] {
  return Object.entries(args).flatMap(([key, value]) => [...flatten(key, value, 0)]);
}

export function isPositional(key: string): boolean {
  return key.startsWith(GENERATED_KEY);
}
