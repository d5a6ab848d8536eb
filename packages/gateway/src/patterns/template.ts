import type { Exchange } from '../exchange/exchange.js';
import { GatewayError } from '../exchange/gateway-error.js';

/** A text with its `{variables}` filled in. */
export type Template = (exchange: Exchange) => string;

/** How text is made fit for the place where a template's result goes. */
export interface Encoding {
  /** For what the route's author wrote; it runs at start-up. */
  readonly literal: (text: string) => string;
  /** For what the client sent. It throws a `GatewayError` for a value that cannot be made harmless. */
  readonly variable: (value: string, name: string, exchange: Exchange) => string;
}

/** Other braces, such as those of JSON, are text. */
const VARIABLE = /\{([\p{L}_$][\p{L}\p{N}_$-]*)(?::(?:[^{}\s]|\{[^{}]*\})+)?\}/u;

export function compileTemplate(written: string, encoding: Encoding): Template {
  const pieces = written
    .split(VARIABLE)
    .map((piece, index) => (index % 2 === 0 ? encoding.literal(piece) : piece));
  const start = pieces[0]!;
  if (pieces.length === 1) return () => start;
  return (exchange) => {
    let text = start;
    for (let index = 1; index < pieces.length; index += 2) {
      const name = pieces[index]!;
      const value = exchange.variables.get(name);
      if (value === undefined) {
        throw new GatewayError(500, `No predicate of the route captured the variable {${name}}.`);
      }
      text += encoding.variable(value, name, exchange) + pieces[index + 1]!;
    }
    return text;
  };
}
