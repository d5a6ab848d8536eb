import type { ConfigPaths, ConfigWarning } from '@hystrix-ts/config';
import type { CustomFactory, FilterFunction, PredicateFunction, Supplied } from '../catalogue/supplied.js';
import type { RouteFilter, RoutePredicate } from '../catalogue/written.js';
import type { GatewayExchange } from '../exchange/exchange.js';
import type { Discovery } from '../proxy/load-balancer.js';
import type { LocalHandler } from '../routing/dispatcher.js';
import type { CorsOptions } from '../server/cors.js';

/** Milliseconds, or a text such as `'2s'`. */
type Duration = number | string;

/** `NoInfer`, for TypeScript before 5.4. */
type Given<Names> = [Names][Names extends unknown ? 0 : never];

/** A route's own filters have the orders 1, 2, 3 and so on. The lowest sees the request first. */
export interface GlobalFilter {
  readonly order: number;
  readonly filter: FilterFunction;
}

/** What only code can give. The same object is the default export of a file for `--extensions`. */
export interface GatewayExtensions<
  Predicates extends string = string,
  Filters extends string = string,
> extends Omit<Supplied, 'predicates' | 'filters'> {
  readonly predicates?: Readonly<Record<Predicates, CustomFactory<PredicateFunction>>> | undefined;
  readonly filters?: Readonly<Record<Filters, CustomFactory<FilterFunction>>> | undefined;
  /** They act on every route. A bare function has the order 0. */
  readonly globalFilters?: readonly (FilterFunction | GlobalFilter)[] | undefined;
  /** By path, for `forward:/path`. */
  readonly handlers?: Readonly<Record<`/${string}`, LocalHandler>> | undefined;
  /** For `lb://name`. Where it knows no instance, those in the file are used. */
  readonly discovery?: Discovery | undefined;
}

export interface GatewayRoute<Predicates extends string = never, Filters extends string = never> {
  readonly id?: string | undefined;
  /** `http://host:port`, `https://`, `ws://`, `wss://`, `lb://service`, `forward:/path` or `no://op`. */
  readonly uri: string | URL;
  /** The lowest is tried first. Defaults to 0. */
  readonly order?: number | undefined;
  readonly enabled?: boolean | undefined;
  /** All must hold. With none, the route takes every request. */
  readonly predicates?: readonly RoutePredicate<Predicates>[] | undefined;
  readonly filters?: readonly RouteFilter<Filters>[] | undefined;
  readonly metadata?:
    | { readonly responseTimeout?: Duration; readonly connectTimeout?: Duration; readonly cors?: CorsOptions }
    | undefined;
}

/** Keys under `spring.cloud.gateway`, nested or with dots. The most used are typed; all are checked at the start. */
export interface GatewaySettings {
  readonly httpclient?: {
    readonly connectTimeout?: Duration;
    readonly responseTimeout?: Duration;
    readonly maxHeaderSize?: number | string;
    readonly pool?: { readonly maxIdleTime?: Duration };
    readonly ssl?: {
      readonly trustedX509Certificates?: readonly string[];
      readonly useInsecureTrustManager?: boolean;
    };
  };
  readonly trustedProxies?: string;
  readonly globalcors?: { readonly corsConfigurations: Readonly<Record<`/${string}`, CorsOptions>> };
  readonly [dotted: `${string}.${string}`]: string | number | boolean | readonly string[];
}

export interface GatewayOptions<Predicates extends string = never, Filters extends string = never> {
  /** They come before the file's routes of the same order. */
  readonly routes?: readonly GatewayRoute<Given<Predicates>, Given<Filters>>[] | undefined;
  readonly defaultFilters?: readonly RouteFilter<Given<Filters>>[] | undefined;
  /** They win over the file's. */
  readonly settings?: GatewaySettings | undefined;
  readonly extensions?: GatewayExtensions<Predicates, Filters> | undefined;

  /** Spring's files, or folders that hold `application.*`. A later one wins. */
  readonly file?: ConfigPaths | undefined;
  readonly profiles?: string | readonly string[] | undefined;
  /** Defaults to `process.env`. */
  readonly env?: Readonly<Record<string, string | undefined>> | undefined;
  /** Whether a change to the file is put in force. Defaults to `true`. */
  readonly watch?: boolean | undefined;

  /** The Redis for rate limits, in place of the file's. With neither, or with `false`, they are kept in memory. */
  readonly redis?: string | URL | false | undefined;
  /** Where the stream, the dashboard and the metrics are served, in place of `management.server.*`. */
  readonly management?:
    { readonly port?: number | undefined; readonly host?: string | undefined } | undefined;

  /** Hears of each failed request, with its exchange, and of a failed reload or Redis, without one. */
  readonly onError?: ((error: Error, exchange: GatewayExchange | undefined) => void) | undefined;
  /** Hears once of each key that is ignored or doubtful. By default, it is a process warning. */
  readonly onWarning?: ((warning: ConfigWarning) => void) | undefined;
  /** A changed file is in force. */
  readonly onReload?: (() => void) | undefined;
}

/** A route as `--check` prints it. `filters` holds the default ones too, in the order in which they act. */
export interface RouteSummary {
  readonly id: string;
  readonly uri: string;
  readonly order: number;
  readonly predicates: readonly string[];
  readonly filters: readonly string[];
}

export interface Gateway {
  /** Those in force, in the order in which they are tried. */
  readonly routes: readonly RouteSummary[];
  /** Set by `listen`, if there is a management port. */
  readonly managementUrl: string | undefined;
  /** Gives the URL. The defaults are `server.port` and `server.address`, then 8080 and 127.0.0.1. */
  listen(port?: number, host?: string): Promise<string>;
  /** Reads the file again. If it throws, nothing has changed. */
  reload(): void;
  /** Takes no more requests, and cuts those still under way after `grace` ms: by default 30,000. */
  close(grace?: number): Promise<void>;
}
