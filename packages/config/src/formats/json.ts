import { childKey, type Documents } from './documents.js';

const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const LITERAL = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** `JSON.parse` knows no lines, drops a repeated key, and quotes the text around a fault, which may be a secret. */
class JsonReader {
  private at = 0;
  private line = 1;

  constructor(
    private readonly text: string,
    private readonly documents: Documents,
  ) {}

  read(): void {
    this.expect('{');
    this.object('', 1);
    this.skipBlanks();
    if (this.at < this.text.length) this.fail('the end of the file');
  }

  private value(key: string, line: number, depth: number): void {
    this.documents.checkKey(key, line);
    if (this.takes('{')) return this.object(key, depth + 1);
    if (this.takes('[')) return this.array(key, depth + 1);
    const value = this.scalar(STRING) ?? this.scalar(LITERAL) ?? this.fail('a value');
    this.documents.add(key, value, line);
  }

  private object(parent: string, depth: number): void {
    this.documents.checkDepth(depth, this.line);
    if (this.takes('}')) return parent === '' ? undefined : this.documents.add(parent, '', this.line);
    const lines = new Map<string, number>();
    do {
      const key = childKey(parent, this.scalar(STRING) ?? this.fail('a key in double quotes'));
      const { line } = this;
      this.documents.checkUnique(lines, key, line);
      this.expect(':');
      this.value(key, line, depth);
    } while (this.takes(','));
    this.expect('}', "',' or '}'");
  }

  private array(parent: string, depth: number): void {
    this.documents.checkDepth(depth, this.line);
    if (this.takes(']')) return this.documents.add(parent, '', this.line);
    let index = 0;
    do {
      this.skipBlanks();
      this.value(`${parent}[${index++}]`, this.line, depth);
    } while (this.takes(','));
    this.expect(']', "',' or ']'");
  }

  private scalar(pattern: RegExp): string | undefined {
    this.skipBlanks();
    pattern.lastIndex = this.at;
    const token = pattern.exec(this.text)?.[0];
    if (token === undefined) return undefined;
    this.at += token.length;
    try {
      return String(JSON.parse(token) ?? '');
    } catch {
      return this.fail('a string with valid escapes');
    }
  }

  private skipBlanks(): void {
    for (; /[ \t\n]/.test(this.text.charAt(this.at)); this.at++) if (this.text[this.at] === '\n') this.line++;
  }

  private takes(mark: string): boolean {
    this.skipBlanks();
    if (this.text[this.at] !== mark) return false;
    this.at++;
    return true;
  }

  private expect(mark: string, expected: string = `'${mark}'`): void {
    if (!this.takes(mark)) this.fail(expected);
  }

  private fail(expected: string): never {
    const isComment = /[/#]/.test(this.text.charAt(this.at));
    const ending = isComment
      ? '. JSON has no comments'
      : this.at < this.text.length
        ? ''
        : ', but the file ends';
    return this.documents.fail(`Invalid JSON: expected ${expected}${ending}.`, this.line);
  }
}

export function parseJson(text: string, documents: Documents): void {
  new JsonReader(text, documents).read();
}
