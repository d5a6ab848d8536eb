import type { Documents } from './documents.js';

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const LEADING_BLANKS = /^[ \t\f]+/;
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;
const DOCUMENT_BREAK = /^[#!]---[ \t\f]*$/;

function continues(line: string): boolean {
  let backslashes = 0;
  while (line[line.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 1;
}

function keyLength(entry: string): number {
  let at = 0;
  while (at < entry.length && !' \t\f=:'.includes(entry[at]!)) at += entry[at] === '\\' ? 2 : 1;
  return at;
}

/** As in Spring, the break is not indented, and does not touch a comment that has the same prefix. */
function isDocumentBreak(lines: readonly string[], index: number): boolean {
  const line = lines[index]!;
  const isAlike = (other: string | undefined): boolean => other?.trimStart()[0] === line[0];
  return DOCUMENT_BREAK.test(line) && !isAlike(lines[index - 1]) && !isAlike(lines[index + 1]);
}

function addEntry(entry: string, line: number, documents: Documents): void {
  const unescape = (text: string): string =>
    text.replace(/\\(u[0-9a-fA-F]{4}|.)/gs, (_, escape: string) => {
      if (escape === 'u')
        documents.fail('\\u needs four hexadecimal digits. Write a backslash as \\\\.', line);
      return escape.length > 1
        ? String.fromCharCode(parseInt(escape.slice(1), 16))
        : (ESCAPES[escape] ?? escape);
    });
  const length = keyLength(entry);
  documents.add(unescape(entry.slice(0, length)), unescape(entry.slice(length).replace(SEPARATOR, '')), line);
}

/** The grammar of `java.util.Properties`, with Spring's `#---` between documents. */
export function parseProperties(text: string, documents: Documents): void {
  const lines = text.split('\n');
  for (let index = 0; index < lines.length; index++) {
    if (isDocumentBreak(lines, index)) documents.startNext();
    let part = lines[index]!.replace(LEADING_BLANKS, '');
    if (/^([#!]|\\?$)/.test(part)) continue;
    const line = index + 1;
    let entry = '';
    while (continues(part)) {
      entry += part.slice(0, -1);
      part = (lines[++index] ?? '').replace(LEADING_BLANKS, '');
    }
    addEntry(entry + part, line, documents);
  }
}
