import * as Yaml from 'yaml';
import { LIMITS } from '../limits.js';
import { childKey, type Documents } from './documents.js';
import { scalarText } from './yaml-scalar.js';

interface Entry {
  readonly key: string;
  readonly line: number;
  readonly node: unknown;
}

/** Keeps the kind of fault and drops whatever the parser quotes from the file, which may be a secret. */
function withoutQuotes({ code, message }: Yaml.YAMLError): string {
  if (code === 'BAD_DQ_ESCAPE') return 'Invalid escape sequence';
  if (code === 'MULTILINE_IMPLICIT_KEY') return "Expected 'key: value', with a plain space after the colon";
  if (code === 'TAG_RESOLVE_FAILED') return "A value that begins with '!' needs quotes";
  return message.split(/: |\n/)[0]!;
}

function isHarmless({ code, pos: [start] }: Yaml.YAMLError, text: string): boolean {
  // Maven's `@project.version@` is not YAML until a build fills it in, but reads well as text.
  if (code === 'BAD_SCALAR_START') return text[start] === '@';
  // The library reads an indented `[a.b]: value` after another key rightly, and yet complains of a comment.
  return code === 'IMPOSSIBLE' && text[start] === '[';
}

/** Walks the syntax tree and builds no objects, so no key can reach a prototype and every value has its line. */
class YamlReader {
  private readonly lines = new Yaml.LineCounter();
  private readonly anchored = new Map<Yaml.Alias, Yaml.Node | undefined>();
  private aliases = 0;

  constructor(
    private readonly text: string,
    private readonly documents: Documents,
  ) {}

  read(): void {
    const composer = new Yaml.Composer({ schema: 'failsafe', uniqueKeys: false });
    for (const document of composer.compose(this.tokens(), true, this.text.length)) {
      const fault = document.errors.find((error) => !isHarmless(error, this.text));
      if (fault !== undefined)
        this.documents.fail(`Invalid YAML: ${withoutQuotes(fault)}.`, this.lineAt(fault.pos[0]));
      const { contents } = document;
      if (contents === null || (Yaml.isScalar(contents) && scalarText(contents) === '')) continue;
      const line = this.lineOf(contents);
      if (!Yaml.isMap(contents)) this.documents.fail("Invalid YAML: expected 'key: value'.", line);
      this.findAnchors(document);
      this.documents.startNext();
      for (const entry of this.entriesOf('', contents, 1)) this.flatten(entry, 1);
    }
  }

  /** Refuses deep nesting and floods of tokens before the composer, which recurses and is slow, meets them. */
  private *tokens(): Generator<Yaml.CST.Token> {
    const parser = new Yaml.Parser(this.lines.addNewLine);
    this.lines.addNewLine(0);
    let count = 0;
    for (const lexeme of new Yaml.Lexer().lex(this.text)) {
      if (++count > LIMITS.yamlTokens)
        this.documents.fail(
          `The file has more than ${LIMITS.yamlTokens} YAML tokens.`,
          this.lineAt(parser.offset),
        );
      const tokens = [...parser.next(lexeme)];
      yield* tokens;
      // Only the first fault is shown.
      if (tokens.some(({ type }) => type === 'error')) break;
      // The stack also holds the document and a scalar.
      const depth = parser.stack.length - 2;
      if (depth > LIMITS.nesting) this.documents.checkDepth(depth, this.lineAt(parser.offset));
    }
    yield* parser.end();
  }

  private findAnchors(document: Yaml.Document): void {
    const anchors = new Map<string, Yaml.Node>();
    Yaml.visit(document, {
      Node: (_, node) => {
        if (Yaml.isAlias(node)) this.anchored.set(node, anchors.get(node.source));
        else if (node.anchor !== undefined) anchors.set(node.anchor, node);
      },
    });
  }

  private follow(node: unknown): unknown {
    if (!Yaml.isAlias(node)) return node;
    const fail = (message: string): never => this.documents.fail(message, this.lineOf(node));
    if (++this.aliases > LIMITS.aliases) fail(`The file expands more than ${LIMITS.aliases} aliases.`);
    return (
      this.anchored.get(node) ?? fail("An alias has no anchor before it. Quote a value that begins with '*'.")
    );
  }

  private flatten({ key, line, node: written }: Entry, depth: number): void {
    const node = this.follow(written);
    if (Yaml.isScalar(node)) return this.documents.add(key, scalarText(node), line);
    this.documents.checkKey(key, line);
    this.documents.checkDepth(depth + 1, line);
    const entries = Yaml.isSeq(node)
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
    for (const pair of Yaml.isMap(map) ? map.items : []) {
      const line = this.lineOf(pair.key ?? map);
      const name = this.follow(pair.key);
      if (Yaml.isScalar(name) && name.type === 'PLAIN' && name.source === '<<') {
        for (const entry of this.merge(parent, pair.value, line, depth + 1)) {
          this.documents.countKey(line);
          if (!merged.has(entry.key)) merged.set(entry.key, entry);
        }
      } else {
        const key = childKey(parent, this.nameOf(name, line));
        this.documents.checkUnique(lines, key, line);
        own.push({ key, line, node: pair.value });
      }
    }
    return [...[...merged.values()].filter(({ key }) => !lines.has(key)), ...own];
  }

  private merge(parent: string, written: unknown, line: number, depth: number): Entry[] {
    this.documents.checkDepth(depth, line);
    const node = this.follow(written);
    const maps = Yaml.isSeq(node) ? node.items.map((item) => this.follow(item)) : [node];
    if (!maps.every(Yaml.isMap)) this.documents.fail("'<<' takes a map or a list of maps.", line);
    return maps.flatMap((map) => this.entriesOf(parent, map, depth));
  }

  private nameOf(key: unknown, line: number): string {
    if (Yaml.isScalar(key)) return key.source ?? '';
    // To YAML, Spring's `[a.b]: value` without quotes has a list for a key.
    const [only, ...others] = Yaml.isSeq(key) ? key.items : [];
    if (Yaml.isScalar(only) && others.length === 0) return `[${only.source}]`;
    return this.documents.fail("Invalid YAML: a key must be text. Quote a value that begins with '{'.", line);
  }

  private lineOf(node: unknown): number {
    return this.lineAt((node as Yaml.Node | null)?.range?.[0] ?? 0);
  }

  private lineAt(offset: number): number {
    return this.lines.linePos(Math.max(0, Math.min(offset, this.text.length - 1))).line;
  }
}

export function parseYaml(text: string, documents: Documents): void {
  new YamlReader(text, documents).read();
}
