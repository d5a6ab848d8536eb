import type { Cursor } from './cursor.js';

const ANY_CHARACTER = '[\\s\\S]';
const LINE_ENDS = '\\n\\r\\x85\\u2028\\u2029';
const NOT_WITHIN_CRLF = '(?!(?<=\\r)\\n)';

export function dot(cursor: Cursor): string {
  if (cursor.has('s')) return ANY_CHARACTER;
  return cursor.has('d') ? '[^\\n]' : `[^${LINE_ENDS}]`;
}

function lineStart(cursor: Cursor): string {
  return cursor.has('d') ? '(?<![^\\n])(?!$)' : `(?<![^${LINE_ENDS}])${NOT_WITHIN_CRLF}(?!$)`;
}

function lineEnd(cursor: Cursor): string {
  return cursor.has('d') ? '(?![^\\n])' : `(?![^${LINE_ENDS}])${NOT_WITHIN_CRLF}`;
}

/** Java's `$` also matches before a last line break. */
function lastLineEnd(cursor: Cursor): string {
  return cursor.has('d') ? '(?=\\n?$)' : `(?=(?:\\r\\n|[${LINE_ENDS}])?$)${NOT_WITHIN_CRLF}`;
}

export function readAnchor(cursor: Cursor): string | undefined {
  if (cursor.sees('\\b{g}')) cursor.unsupported('\\b{g}');
  const anchor = cursor.take(/[$^]|\\[AbBzZ]/y)?.[0];
  switch (anchor) {
    case '^':
      return cursor.has('m') ? lineStart(cursor) : '^';
    case '$':
      return cursor.has('m') ? lineEnd(cursor) : lastLineEnd(cursor);
    case '\\A':
      return '^';
    case '\\z':
      return '$';
    case '\\Z':
      return lastLineEnd(cursor);
    default:
      return anchor;
  }
}
