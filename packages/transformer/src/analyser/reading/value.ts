import type * as TS from 'typescript';

type Primitive = string | number | boolean | null | undefined;

export interface Entry {
  /** Where the entry's name is written. */
  readonly name: TS.Node;
  /** Where its value is written, which may be as the name of a constant. */
  readonly node: TS.Node;
  readonly value: Value;
}

/** What the source says of a value. An open list or object may hold more than is listed. */
export type Value =
  | { readonly kind: 'unknown' }
  | { readonly kind: 'primitive'; readonly value: Primitive }
  | { readonly kind: 'function'; readonly node: TS.Node }
  | { readonly kind: 'list'; readonly items: readonly Item[]; readonly isOpen: boolean }
  | { readonly kind: 'object'; readonly entries: ReadonlyMap<string, Entry>; readonly isOpen: boolean };

export type Item = Omit<Entry, 'name'>;

export const UNKNOWN: Value = { kind: 'unknown' };

export const primitive = (value: Primitive): Value => ({ kind: 'primitive', value });

export const isUnset = (value: Value): boolean => value.kind === 'primitive' && value.value === undefined;

export const textOf = (value: Value | undefined): string | undefined =>
  value?.kind === 'primitive' && typeof value.value === 'string' ? value.value : undefined;
