import { GatewayError } from './gateway-error.js';

/** A `..` segment in every spelling that some server resolves: encoded, after a backslash, or before a `;`. */
const PARENT_SEGMENT = /(?:[/\\]|%2f|%5c)(?:\.|%2e){2}(?:$|[/\\;?#]|%2f|%5c|%3b)/i;

/** An upstream would resolve such a path to one that the route's predicates and prefixes never allowed. */
export function refuseClimbing(path: string): void {
  if (PARENT_SEGMENT.test(path)) throw new GatewayError(400, "The path has a '..' segment.");
}
