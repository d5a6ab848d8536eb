import { isUtf8 } from 'node:buffer';
import { HystrixConfigException } from '../config-exception.js';

/** What a byte that is not UTF-8 becomes. Harmless in a comment or in somebody else's key. */
export const UNREADABLE = '\uFFFD';

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** Without a mark, UTF-16 shows by a zero in every other byte of its ASCII, and none in a row. */
function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === undefined || bytes[1] === undefined || (bytes[0] === 0) === (bytes[1] === 0))
    return undefined;
  return bytes[0] === 0 ? 'utf-16be' : 'utf-16le';
}

/** Line by line, so that one comment in a legacy code page does not spoil the UTF-8 around it. */
function utf8OrLatin1(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (line) => {
    const raw = Buffer.from(line, 'latin1');
    return isUtf8(raw) ? raw.toString() : line;
  });
}

/** A file's text, with `\n` for every line ending. Java defines a .properties file as Latin-1; no other is guessed. */
export function decode(bytes: Buffer, file: string, mayBeLatin1: boolean): string {
  const order = utf16Order(bytes);
  const content = bytes.subarray(bytes.toString('latin1', 0, 3) === '\xEF\xBB\xBF' ? 3 : 0);
  const isMixed = order === undefined && mayBeLatin1 && !isUtf8(content);
  const decoded = isMixed ? utf8OrLatin1(content) : new TextDecoder(order).decode(content);
  // Joined files have a byte-order mark further down, and DOS tools end a file with Ctrl-Z.
  const lines = decoded.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
  const text = lines.endsWith('\x1A') ? lines.slice(0, -1) : lines;
  const zero = text.indexOf('\0');
  if (zero < 0) return text;
  throw new HystrixConfigException('The file is half-written, or is not text in UTF-8 or UTF-16.', {
    file,
    line: lineAt(text, zero),
  });
}
