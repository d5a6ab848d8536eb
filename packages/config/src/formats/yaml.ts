import { type Alias, type Document, isAlias, isMap, isScalar, isSeq, type Node, visit } from 'yaml';
import { LIMITS } from '../limits.js';
import { childKey, type Documents } from './documents.js';
import { scalarText } from './yaml-scalar.js';
import { readSyntax, type YamlSyntax } from './yaml-syntax.js';

interface Entry {
  readonly key: string;
  readonly line: number;
  readonly node: unknown;
}

/** Walks the syntax tree and builds no objects, so no key can reach a prototype and every value has its line. */
class YamlReader {
  private readonly anchored = new Map<Alias, Node | undefined>();
  private aliases = 0;

  constructor(
    private readonly syntax: YamlSyntax,
    private readonly documents: Documents,
  ) {}

  read(): void {
    for (const document of this.syntax.trees) {
      const { contents } = document;
      if (contents === null || (isScalar(contents) && scalarText(contents) === '')) continue;
      const line = this.lineOf(contents);
      if (!isMap(contents)) this.documents.fail("Invalid YAML: expected 'key: value'.", line);
      this.findAnchors(document);
      this.documents.startNext();
      for (const entry of this.entriesOf('', contents, 1)) this.flatten(entry, 1);
    }
  }

  private findAnchors(document: Document): void {
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node) => {
        if (isAlias(node)) this.anchored.set(node, anchors.get(node.source));
        else if (node.anchor !== undefined) anchors.set(node.anchor, node);
      },
    });
  }

  private follow(node: unknown): unknown {
    if (!isAlias(node)) return node;
    const fail = (message: string): never => this.documents.fail(message, this.lineOf(node));
    if (++this.aliases > LIMITS.aliases) fail(`The file expands more than ${LIMITS.aliases} aliases.`);
    return (
      this.anchored.get(node) ?? fail("An alias has no anchor before it. Quote a value that begins with '*'.")
    );
  }

  private flatten({ key, line, node: written }: Entry, depth: number): void {
    const node = this.follow(written);
    if (isScalar(node)) return this.documents.add(key, scalarText(node), line);
    this.documents.checkKey(key, line);
    this.documents.checkDepth(depth + 1, line);
    const entries = isSeq(node)
      ? node.items.map((item, index) => ({ key: `${key}[${index}]`, line: this.lineOf(item), node: item }))
      : this.entriesOf(key, node, depth);
    if (entries.length === 0) this.documents.add(key, '', line);
    for (const entry of entries) this.flatten(entry, depth + 1);
  }

  /** A map's own keys win over those that `<<` merges in, and an earlier merge wins over a later one. */
  private entriesOf(parent: string, map: unknown, depth: number): Entry[] {
    const own: Entry[] = [];
    const lines = new Map<string, number>();
    const merged = new Map<string, Entry>();
    for (const pair of isMap(map) ? map.items : []) {
      const line = this.lineOf(pair.key ?? map);
      const name = this.follow(pair.key);
      if (isScalar(name) && name.type === 'PLAIN' && name.source === '<<') {
        for (const entry of this.merge(parent, pair.value, line, depth + 1)) {
          this.documents.countKey(line);
          if (!merged.has(entry.key)) merged.set(entry.key, entry);
        }
        continue;
      }
      const text = this.nameOf(name);
      if (text !== undefined) {
        const key = childKey(parent, text);
        this.documents.checkUnique(lines, key, line);
        own.push({ key, line, node: pair.value });
      } else if (parent === '' || this.documents.matters(parent)) {
        this.documents.fail("Invalid YAML: a key must be text. Quote a value that begins with '{'.", line);
      }
    }
    return [...[...merged.values()].filter(({ key }) => !lines.has(key)), ...own];
  }

  private merge(parent: string, written: unknown, line: number, depth: number): Entry[] {
    this.documents.checkDepth(depth, line);
    const node = this.follow(written);
    const maps = isSeq(node) ? node.items.map((item) => this.follow(item)) : [node];
    if (!maps.every(isMap)) this.documents.fail("'<<' takes a map or a list of maps.", line);
    return maps.flatMap((map) => this.entriesOf(parent, map, depth));
  }

  /** `undefined` if the key is not text. To YAML, Spring's `[a.b]: value` without quotes has a list for a key. */
  private nameOf(key: unknown): string | undefined {
    if (isScalar(key)) return key.source ?? '';
    const [only, ...others] = isSeq(key) ? key.items : [];
    return isScalar(only) && others.length === 0 ? `[${only.source}]` : undefined;
  }

  private lineOf(node: unknown): number {
    return this.syntax.lineAt((node as Node | null)?.range?.[0] ?? 0);
  }
}

export function parseYaml(text: string, documents: Documents): void {
  new YamlReader(readSyntax(text, documents), documents).read();
}
