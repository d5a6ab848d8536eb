import type { Cursor } from './cursor.js';

/** A character as a code point, or a set of them as JavaScript source that matches one. */
export type Characters = number | string;

const PREDEFINED: Readonly<Record<string, string>> = {
  d: '0-9',
  w: 'a-zA-Z0-9_',
  s: '\\t-\\r ',
  h: '\\t \\xa0\\u1680\\u180e\\u2000-\\u200a\\u202f\\u205f\\u3000',
  v: '\\n-\\r\\x85\\u2028\\u2029',
};

const POSIX = new Map(
  Object.entries({
    Lower: 'a-z',
    Upper: 'A-Z',
    ASCII: '\\x00-\\x7f',
    Alpha: 'a-zA-Z',
    Digit: '0-9',
    Alnum: 'a-zA-Z0-9',
    Punct: '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
    Graph: '\\x21-\\x7e',
    Print: '\\x20-\\x7e',
    Blank: '\\t ',
    Cntrl: '\\x00-\\x1f\\x7f',
    XDigit: '0-9a-fA-F',
    Space: '\\t-\\r ',
  }),
);

const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const LAST_CASED = 0x1e943;

function literal(codePoint: number): string {
  const character = String.fromCodePoint(codePoint);
  return /\w/.test(character) ? character : `\\u{${codePoint.toString(16)}}`;
}

/** Java ignores the case of ASCII letters only, unless `(?u)` is on too. */
function range(first: number, last: number, cursor: Cursor): string {
  let source = first === last ? literal(first) : `${literal(first)}-${literal(last)}`;
  if (!cursor.has('i')) return `[${source}]`;
  for (let each = first; each <= Math.min(last, cursor.has('u') ? LAST_CASED : 0x7f); each++) {
    const character = String.fromCodePoint(each);
    for (const other of [character.toLowerCase(), character.toUpperCase()]) {
      if (other !== character && [...other].length === 1) source += literal(other.codePointAt(0)!);
    }
  }
  return `[${source}]`;
}

export function sourceOf(characters: Characters, cursor: Cursor): string {
  if (typeof characters === 'string') return characters;
  return cursor.has('i') ? range(characters, characters, cursor) : literal(characters);
}

function unicodeProperty(name: string, cursor: Cursor): string {
  const category = /^(?:Is|gc=|general_category=)?([A-Z][a-z]?|LC)$/.exec(name)?.[1];
  const script = /^(?:Is|sc=|script=)([A-Za-z])(\w+)$/.exec(name);
  const candidates = [
    category && (cursor.has('i') && /^L[ult]$/.test(category) ? 'LC' : category),
    /^Is(Alphabetic|Letter|Ideographic|Punctuation|White_Space)$/.exec(name)?.[1],
    script && `Script=${script[1]!.toUpperCase()}${script[2]!.toLowerCase()}`,
  ];
  for (const candidate of candidates) {
    try {
      if (candidate) return new RegExp(`\\p{${candidate}}`, 'u').source;
    } catch {
      // JavaScript has no such property.
    }
  }
  return cursor.unsupported(`the property \\p{${name}}`);
}

function readProperty(cursor: Cursor): string {
  const [, braced, letter] = cursor.take(/\{([^}]+)\}|(\w)/y) ?? cursor.invalid('\\p has no name');
  const name = braced ?? letter!;
  const isEitherCase = cursor.has('i') && (name === 'Lower' || name === 'Upper');
  return POSIX.get(isEitherCase ? 'Alpha' : name) ?? unicodeProperty(name, cursor);
}

function readNumbered(cursor: Cursor): number | undefined {
  const pair = cursor.take(/u([dD][89abAB]\p{AHex}{2})\\u([dD][c-fC-F]\p{AHex}{2})/uy);
  if (pair) return String.fromCharCode(parseInt(pair[1]!, 16), parseInt(pair[2]!, 16)).codePointAt(0);
  const octal = cursor.take(/0([0-3][0-7]{2}|[0-7]{1,2})/y);
  if (octal) return parseInt(octal[1]!, 8);
  const hex = cursor.take(/x\p{AHex}{2}|x\{\p{AHex}+\}|u\p{AHex}{4}/uy);
  if (hex === undefined) return cursor.skip('c') ? cursor.takeCodePoint() ^ 64 : undefined;
  const codePoint = parseInt(hex[0].replace(/[xu{}]/g, ''), 16);
  return codePoint <= 0x10ffff ? codePoint : cursor.invalid(`\\${hex[0]} is no character`);
}

/** What follows a backslash. */
export function readEscape(cursor: Cursor): Characters {
  const numbered = readNumbered(cursor);
  if (numbered !== undefined) return numbered;
  const letter = cursor.take(/[a-zA-Z0-9]/y)?.[0];
  if (letter === undefined) return cursor.takeCodePoint();
  const lower = letter.toLowerCase();
  const set = lower === 'p' ? readProperty(cursor) : PREDEFINED[lower];
  if (set !== undefined) return `[${letter === lower ? '' : '^'}${set}]`;
  if ('GNX'.includes(letter)) cursor.unsupported(`\\${letter}`);
  return CONTROLS[letter] ?? cursor.invalid(`\\${letter} means nothing there`);
}

function readMember(cursor: Cursor): Characters {
  if (cursor.isAtEnd) cursor.invalid("a '[' is not closed");
  return cursor.skip('\\') ? readEscape(cursor) : cursor.takeCodePoint();
}

function readRange(cursor: Cursor): string {
  const first = readMember(cursor);
  if (typeof first === 'string') return first;
  cursor.skipComments();
  if (cursor.take(/-(?![[\]])/y) === undefined) return range(first, first, cursor);
  cursor.skipComments();
  const last = readMember(cursor);
  if (typeof last === 'string' || last < first) cursor.invalid('a range in [] does not run upwards');
  return range(first, last, cursor);
}

function readOperand(cursor: Cursor): string {
  return cursor.skip('[') ? cursor.nested(() => readClass(cursor)) : readRange(cursor);
}

function isPlain(set: string): boolean {
  return set.startsWith('[') && !set.startsWith('[^');
}

/** Joined by `|`, sets that overlap would each be tried again on every step back. A look-ahead is tried once. */
function union(sets: readonly string[]): string {
  const plain = `[${sets
    .filter(isPlain)
    .map((set) => set.slice(1, -1))
    .join('')}]`;
  return sets.every(isPlain)
    ? plain
    : `(?:(?=${[plain, ...sets.filter((set) => !isPlain(set))].join('|')})[^])`;
}

function complement(set: string): string {
  return isPlain(set) ? `[^${set.slice(1)}` : `(?:(?!${set})[^])`;
}

/**
 * What follows a `[`. The `v` flag has nested classes and `&&`, but under it Node 20 loses a negation inside a
 * repeated group, so that `(/[^/]+)+` matches no path.
 */
export function readClass(cursor: Cursor): string {
  const isNegated = cursor.skip('^');
  const operands: string[][] = [[]];
  // A `]` that comes first is a member.
  for (cursor.skipComments(); operands[0]!.length === 0 || !cursor.skip(']'); cursor.skipComments()) {
    if (cursor.sees('&&&')) cursor.unsupported("'&&&'");
    if (!cursor.skip('&&')) operands.at(-1)!.push(readOperand(cursor));
    else if (operands.at(-1)!.length > 0 && !cursor.sees(']')) operands.push([]);
    else cursor.unsupported("'&&' with nothing on one side");
  }
  const set = operands.map(union).reduce((left, right) => `(?:(?=${left})${right})`);
  return isNegated ? complement(set) : set;
}
