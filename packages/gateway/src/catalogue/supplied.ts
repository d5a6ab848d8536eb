import type { GatewayExchange } from '../exchange/exchange.js';
import type { GatewayResponse } from '../exchange/messages.js';

type Awaitable<T> = T | Promise<T>;
type Named<T> = Readonly<Record<string, T>>;

export type PredicateFunction = (exchange: GatewayExchange) => boolean;

/** Acts before `next`, after it, or in its place. */
export type FilterFunction = (
  exchange: GatewayExchange,
  next: () => Promise<GatewayResponse>,
) => Awaitable<GatewayResponse>;

/** Whose allowance a request uses. */
export type KeyResolver = (exchange: GatewayExchange) => Awaitable<string | undefined>;

/** Gets the whole body, uncompressed, and gives the one to send. `response` is there for a response's body. */
export type BodyRewriter = (
  body: Buffer,
  exchange: GatewayExchange,
  response: GatewayResponse | undefined,
) => Awaitable<string | Uint8Array | undefined>;

/** Makes a predicate or filter, once for each place that names it. */
export type CustomFactory<Made> =
  | ((args: Named<unknown>) => Made)
  | {
      /** The names that a shortcut's values take. Without one, a value's name is its position, from 0. */
      readonly shortcut: readonly string[];
      create(args: Named<unknown>): Made;
    };

/** What routes can name but only code can give. */
export interface Supplied {
  readonly predicates?: Named<CustomFactory<PredicateFunction>> | undefined;
  readonly filters?: Named<CustomFactory<FilterFunction>> | undefined;
  readonly keyResolvers?: Named<KeyResolver> | undefined;
  readonly bodyRewriters?: Named<BodyRewriter> | undefined;
  /** `SaveSession` waits for it before the request goes on. */
  readonly saveSession?: ((exchange: GatewayExchange) => unknown) | undefined;
}
