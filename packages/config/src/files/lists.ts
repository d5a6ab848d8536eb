import { type Property, relaxed } from '../sources/property.js';

/** The outermost list that a key is an item of, or else the key: `a` for `a[0].b[1]`, and for `a`. */
function rootOf({ key }: Property): string {
  return relaxed(key.replace(/\[\d+\].*/s, ''));
}

const isItem = ({ key }: Property): boolean => /\[\d+\]/.test(key);

/**
 * Spring never merges lists: the strongest document that has one supplies all of it, even as an empty list or as
 * values with commas between them. `documents` come weakest first.
 */
export function withoutReplacedLists(documents: readonly (readonly Property[])[]): Property[][] {
  const lists = new Set(documents.flat().filter(isItem).map(rootOf));
  const suppliers = new Map<string, number>();
  for (const [rank, document] of documents.entries()) {
    for (const root of document.map(rootOf)) if (lists.has(root)) suppliers.set(root, rank);
  }
  return documents.map((document, rank) =>
    document.filter((property) => (suppliers.get(rootOf(property)) ?? rank) === rank),
  );
}
