import type { Exchange } from '../exchange/exchange.js';
import type { Captures } from './segment-pattern.js';

/** Only the slashes of a `{*name}` separate segments. Those in any other value came encoded, and stay so. */
const RESTS = new WeakMap<
  Map<string, string>,
  { value: string; name: string; segments: readonly string[] }
>();

export function keepCaptures(captures: Captures, exchange: Exchange): void {
  for (let index = 0; index < captures.length; index += 2) {
    exchange.variables.set(captures[index]!, captures[index + 1]!);
  }
}

export function keepRest(name: string, segments: readonly string[], { variables }: Exchange): void {
  const value = segments.length === 0 ? '' : `/${segments.join('/')}`;
  variables.set(name, value);
  RESTS.set(variables, { name, value, segments });
}

/** The segments of a variable that a `{*name}` captured, unless a filter has changed it since. */
export function restSegments(name: string, { variables }: Exchange): readonly string[] | undefined {
  const rest = RESTS.get(variables);
  return rest?.name === name && rest.value === variables.get(name) ? rest.segments : undefined;
}
