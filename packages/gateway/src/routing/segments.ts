import { unescape } from 'node:querystring';
import { GatewayError } from '../exchange/gateway-error.js';

/** Parameters after a `;` are no part of a segment's value. Bytes that are not UTF-8 become U+FFFD. */
function decode(segment: string): string {
  const value = segment.split(';', 1)[0]!;
  if (/%(?![\da-f]{2})/i.test(value))
    throw new GatewayError(400, "The path has a '%' that begins no escape.");
  return unescape(value);
}

let lastPath = '/';
let lastSegments: readonly string[] = [''];

/** The decoded segments after the leading slash. The router and each `Path` ask in turn, so the last is kept. */
export function segmentsOf(path: string): readonly string[] {
  if (path !== lastPath) {
    const segments = path.slice(1).split('/');
    lastSegments = path.includes('%') || path.includes(';') ? segments.map(decode) : segments;
    lastPath = path;
  }
  return lastSegments;
}
