import type * as TS from 'typescript';
import { didYouMean } from '@hystrix-ts/core';
import type { Report } from './report.js';
import type { Dynamic, TypeScript } from './types.js';

/** What every step of one analysis works with. */
export interface Context {
  readonly ts: TypeScript;
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly report: Report;
}

export const DYNAMIC: Dynamic = Object.freeze({ dynamic: true });

export function remember<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (known.has(key)) return known.get(key)!;
  const value = make();
  known.set(key, value);
  return value;
}

/** A search costs an edit distance for each candidate, so only those that begin or end alike take part. */
const MOST_CANDIDATES = 100;

/** A cure that opens with the nearest valid name, if there is one. */
export function suggesting(name: string, candidates: Iterable<string>, cure: string): string {
  let all = [...candidates];
  if (all.length > MOST_CANDIDATES) {
    const alike = all.filter((other) => other.startsWith(name.slice(0, 3)) || other.endsWith(name.slice(-3)));
    all = alike.slice(0, MOST_CANDIDATES);
  }
  return `${didYouMean(name, all)} ${cure}`.trim();
}
