import type { AnyFunction } from '../support/functions.js';
import { readSignature } from './signature.js';

export const EXECUTION_TYPES = ['SYNCHRONOUS', 'ASYNCHRONOUS', 'OBSERVABLE', 'ITERABLE'] as const;

/** The kind of result that a command gives. */
export type ExecutionType = (typeof EXECUTION_TYPES)[number];

/** What a function's own syntax says of its result. */
export function executionTypeOf(body: AnyFunction): ExecutionType | undefined {
  const tag = (body as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  if (tag === 'AsyncGeneratorFunction') return 'ITERABLE';
  return tag === 'AsyncFunction' || readSignature(body).isCompiledAsync ? 'ASYNCHRONOUS' : undefined;
}
