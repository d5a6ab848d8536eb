import { dot, readAnchor } from './anchors.js';
import { readClass, readEscape, sourceOf } from './characters.js';
import { Cursor } from './cursor.js';

interface Piece {
  readonly source: string;
  readonly canBeEmpty: boolean;
}

const LINE_BREAK = '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])';
const BOUNDS: Readonly<Record<string, [number, number]>> = {
  '?': [0, 1],
  '*': [0, Infinity],
  '+': [1, Infinity],
};

/**
 * Reads Java's syntax and writes JavaScript's, for the `u` flag. Flags are spelled out character by character,
 * since Node 20 cannot switch them inside a pattern. Java's group 1 comes out as `(?<g1>…)`.
 */
export class Translator {
  readonly source: string;
  readonly names = new Map<string, number>();
  groupCount = 0;
  /** Groups that JavaScript empties on each round of a loop, or fills from the right, where Java does not. */
  readonly unsteadyGroups = new Set<number>();
  /** Java ends a loop after a round that matched nothing; JavaScript tries that round another way. */
  hasEmptyRounds = false;
  /** The groups that have taken part in any match that gets this far. */
  private certain = new Set<number>();
  private atomicCount = 0;
  private hasBackReference = false;
  private lookBehinds = 0;
  readonly cursor: Cursor;

  constructor(written: string) {
    this.cursor = new Cursor(written);
    this.source = this.alternatives().source;
    if (!this.cursor.isAtEnd) this.cursor.invalid("a ')' closes nothing");
    if (this.atomicCount > 0 || this.hasBackReference) this.refuseEmptyRounds();
  }

  /** They change how much is matched, though not whether a whole text can be. */
  refuseEmptyRounds(): void {
    if (this.hasEmptyRounds) this.cursor.unsupported('a repeated group that can match nothing');
  }

  private alternatives(): Piece {
    const before = this.certain;
    const branches: Piece[] = [];
    do {
      this.certain = new Set(before);
      branches.push(this.sequence());
    } while (this.cursor.skip('|'));
    if (branches.length > 1) this.certain = before;
    return {
      source: branches.map(({ source }) => source).join('|'),
      canBeEmpty: branches.some(({ canBeEmpty }) => canBeEmpty),
    };
  }

  private sequence(): Piece {
    const { cursor } = this;
    let source = '';
    let canBeEmpty = true;
    for (
      cursor.skipComments();
      !cursor.isAtEnd && !cursor.sees('|') && !cursor.sees(')');
      cursor.skipComments()
    ) {
      if (this.readFlags(/\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?\)/y)) continue;
      const firstGroup = this.groupCount + 1;
      const piece = this.quantified(this.atom(), firstGroup);
      source += piece.source;
      canBeEmpty &&= piece.canBeEmpty;
    }
    return { source, canBeEmpty };
  }

  private readFlags(form: RegExp): boolean {
    const { cursor } = this;
    const [whole, on = '', off = ''] = cursor.take(form) ?? [];
    if (/[^imsduxUc]/.test(on + off)) cursor.invalid(`${whole} has an unknown flag`);
    if (/[Uc]/.test(on)) cursor.unsupported(`the flag in ${whole}`);
    cursor.flags = [...new Set(cursor.flags + on)].filter((flag) => !off.includes(flag)).join('');
    return whole !== undefined;
  }

  private atom(): Piece {
    const { cursor } = this;
    const anchor = readAnchor(cursor);
    if (anchor !== undefined) return { source: anchor, canBeEmpty: true };
    if (cursor.skip('(')) return this.group();
    const reference = cursor.take(/\\(?:([1-9])|k<(\w+)>)/y);
    if (reference !== undefined) return this.backReference(reference[1], reference[2]);
    return { source: this.character(), canBeEmpty: false };
  }

  private character(): string {
    const { cursor } = this;
    if (cursor.skip('[')) return readClass(cursor);
    if (cursor.skip('.')) return dot(cursor);
    if (cursor.skip('\\R')) return LINE_BREAK;
    if (cursor.skip('\\')) return sourceOf(readEscape(cursor), cursor);
    const dangling = cursor.take(/[*+?{]/y);
    if (dangling !== undefined) cursor.invalid(`a '${dangling[0]}' is out of place`);
    return sourceOf(cursor.takeCodePoint(), cursor);
  }

  private backReference(digit: string | undefined, name: string | undefined): Piece {
    const { cursor } = this;
    const group = Number(digit ?? this.names.get(name!) ?? cursor.invalid(`no group is named '${name}'`));
    if (cursor.has('i')) cursor.unsupported('a back reference under (?i)');
    if (this.lookBehinds > 0) cursor.unsupported('a back reference in a look-behind');
    if (digit !== undefined && this.groupCount > 9 && cursor.take(/\d/y))
      cursor.unsupported('a back reference above \\9');
    if (!this.certain.has(group)) cursor.unsupported('a back reference to a group that may be unset');
    this.hasBackReference = true;
    return { source: `\\k<g${group}>`, canBeEmpty: true };
  }

  private group(): Piece {
    const piece = this.cursor.nested(() => this.groupContent());
    if (!this.cursor.skip(')')) this.cursor.invalid("a '(' is not closed");
    return piece;
  }

  private groupContent(): Piece {
    const { cursor } = this;
    const look = cursor.take(/\?<?[=!]/y)?.[0];
    if (look !== undefined) return this.lookAround(look);
    if (cursor.skip('?>')) return this.atomic(this.alternatives());
    if (this.readFlags(/\?([a-zA-Z]*)(?:-([a-zA-Z]*))?:/y)) return wrap('?:', this.alternatives());

    const group = ++this.groupCount;
    const name = cursor.take(/\?<([a-zA-Z][a-zA-Z0-9]*)>/y)?.[1];
    if (name === undefined && cursor.sees('?<'))
      cursor.invalid("a group's name may hold only letters and digits");
    if (name !== undefined && this.names.has(name)) cursor.invalid(`two groups are named '${name}'`);
    if (name !== undefined) this.names.set(name, group);
    const piece = wrap(`?<g${group}>`, this.alternatives());
    this.certain.add(group);
    return piece;
  }

  private lookAround(opening: string): Piece {
    const isBehind = opening.includes('<');
    const firstGroup = this.groupCount + 1;
    this.lookBehinds += Number(isBehind);
    const { source } = wrap(opening, this.alternatives());
    this.lookBehinds -= Number(isBehind);
    for (let group = firstGroup; opening !== '?=' && group <= this.groupCount; group++) {
      this.certain.delete(group);
      this.unsteadyGroups.add(group);
    }
    return { source, canBeEmpty: true };
  }

  /** Nothing backtracks into a look-ahead, so matching again what it captured makes a group atomic. */
  private atomic({ source, canBeEmpty }: Piece): Piece {
    if (this.lookBehinds > 0)
      this.cursor.unsupported('an atomic group or possessive quantifier in a look-behind');
    const name = `a${++this.atomicCount}`;
    return { source: `(?=(?<${name}>${source}))\\k<${name}>`, canBeEmpty };
  }

  private quantified(piece: Piece, firstGroup: number): Piece {
    const { cursor } = this;
    cursor.skipComments();
    const [quantifier, from, comma, to] = cursor.take(/[?*+]|\{(\d{1,9})(,?)(\d{0,9})\}/y) ?? [];
    if (quantifier === undefined) return piece;
    const [least, most] = BOUNDS[quantifier] ?? [Number(from), comma ? Number(to || Infinity) : Number(from)];
    if (most < least) cursor.invalid(`${quantifier} does not run upwards`);
    cursor.skipComments();
    const mode = cursor.take(/[?+]?/y)![0];

    for (let group = firstGroup; group <= this.groupCount; group++) {
      if (most > 1 && !this.certain.has(group)) this.unsteadyGroups.add(group);
      if (least === 0) this.certain.delete(group);
    }
    this.hasEmptyRounds ||= piece.canBeEmpty && most > 1;
    let source = `(?:${piece.source})${quantifier}${mode === '?' ? '?' : ''}`;
    // JavaScript's `?` would refuse an empty match of its group.
    if (piece.canBeEmpty && least === 0 && most === 1) {
      source = mode === '?' ? `(?:|${piece.source})` : `(?:${piece.source}|)`;
    }
    const repeated = { source, canBeEmpty: piece.canBeEmpty || least === 0 };
    return mode === '+' ? this.atomic(repeated) : repeated;
  }
}

function wrap(opening: string, { source, canBeEmpty }: Piece): Piece {
  return { source: `(${opening}${source})`, canBeEmpty };
}
