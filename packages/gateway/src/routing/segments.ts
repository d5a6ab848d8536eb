import { GatewayError } from '../exchange/gateway-error.js';

/** Parameters after a `;` are no part of a segment's value. */
function decode(segment: string): string {
  try {
    return decodeURIComponent(segment.split(';', 1)[0]!);
  } catch {
    throw new GatewayError(400, 'The path is not valid percent-encoded UTF-8.');
  }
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
