import { HeaderList } from '../exchange/header-list.js';

/** Spring's list. */
export const HOP_BY_HOP: readonly string[] = [
  'connection',
  'keep-alive',
  'transfer-encoding',
  'te',
  'trailer',
  'proxy-authorization',
  'proxy-authenticate',
  'x-application-context',
  'upgrade',
];

/** Each connection frames its own messages, so these go whatever the configured list says. */
const FRAMING = ['connection', 'keep-alive', 'transfer-encoding', 'upgrade', 'expect', 'trailer'];

/** What `Connection` cannot remove by naming it. Predicates may ask for `Upgrade`, which goes in the end anyway. */
const NEVER_NAMED = new Set(['host', 'content-length', 'upgrade']);

/** Removes the headers that concern one connection and not the message. */
export class HopByHop {
  private readonly names: ReadonlySet<string>;

  constructor(names: readonly string[] = HOP_BY_HOP) {
    this.names = new Set([...FRAMING, ...names.map((name) => name.toLowerCase())]);
  }

  /** A copy of `lines` without them, and without those that a `Connection` line names. */
  strip(lines: readonly string[]): HeaderList {
    const kept = new HeaderList();
    let named = '';
    for (let index = 0; index < lines.length; index += 2) {
      const name = lines[index]!.toLowerCase();
      const value = lines[index + 1]!;
      if (!this.names.has(name)) kept.append(lines[index]!, value);
      else if (name === 'connection' && value !== 'keep-alive') named += `${value},`;
    }
    if (named !== '') removeNamed(kept, named);
    return kept;
  }
}

export function removeNamed(headers: HeaderList, connection: string): void {
  for (const token of connection.toLowerCase().split(',')) {
    const name = token.trim();
    if (!NEVER_NAMED.has(name)) headers.delete(name);
  }
}
