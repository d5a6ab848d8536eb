import { describe } from '@hystrix-ts/core';
import { DefinitionError } from '../../catalogue/definition-error.js';

const MOST_LEVELS = 100;

/** A place in a Java regular expression, and the flags in force there. */
export class Cursor {
  /** The letters of `(?imsx)` that are on. */
  flags = '';
  private readonly text: string;
  private position = 0;
  private depth = 0;

  constructor(private readonly written: string) {
    // As in Java, quoting is undone before anything else is read.
    this.text = written.replace(/\\Q([^]*?)(?:\\E|$)|\\[^]/g, (whole, quoted?: string) =>
      quoted === undefined ? whole : quote(quoted),
    );
  }

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  sees(start: string): boolean {
    return this.text.startsWith(start, this.position);
  }

  skip(start: string): boolean {
    if (!this.sees(start)) return false;
    this.position += start.length;
    return true;
  }

  /** @param sticky Has the `y` flag. */
  take(sticky: RegExp): RegExpExecArray | undefined {
    sticky.lastIndex = this.position;
    const match = sticky.exec(this.text) ?? undefined;
    if (match !== undefined) this.position = sticky.lastIndex;
    return match;
  }

  takeCodePoint(): number {
    return (this.take(/[^]/uy) ?? this.invalid('it ends too soon'))[0].codePointAt(0)!;
  }

  skipComments(): void {
    if (this.has('x')) this.take(/(?:[ \t-\r]|#.*)*/y);
  }

  /** Reads what stands inside brackets. Flags that are set there end there. */
  nested<T>(read: () => T): T {
    if (++this.depth > MOST_LEVELS) throw new DefinitionError(`nests over ${MOST_LEVELS} levels deep.`);
    const { flags } = this;
    const content = read();
    this.flags = flags;
    this.depth--;
    return content;
  }

  invalid(cause: string): never {
    throw new DefinitionError(
      `is not a valid Java regular expression, as ${cause}: ${describe(this.written)}.`,
    );
  }

  unsupported(construct: string): never {
    throw new DefinitionError(
      `uses ${construct}, which JavaScript cannot match as Java does: ${describe(this.written)}. Write it another way.`,
    );
  }
}

/** A Java regular expression that matches just `text`. */
export function quote(text: string): string {
  return text.replace(/[^]/gu, (character) => `\\x{${character.codePointAt(0)!.toString(16)}}`);
}
