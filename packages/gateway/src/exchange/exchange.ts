import { HeaderList } from './header-list.js';
import type { GatewayRequest, GatewayResponse } from './messages.js';
import type { RequestBody } from './request-body.js';

/** What the client sent and from where, whatever filters have changed since. */
export interface Client {
  readonly address: string;
  readonly port: number;
  /** Its `Host`, which only HTTP/1.0 may leave out. */
  readonly host: string | undefined;
  readonly path: string;
  readonly wantsWebSocket: boolean;
}

/** One request on its way through the gateway, as predicates, filters and handlers see it. */
export interface GatewayExchange {
  readonly request: GatewayRequest;
  readonly client: Client;
  /** `undefined` until a route has matched. */
  readonly routeId: string | undefined;
  /** The URI variables that the route's predicates captured, decoded. */
  readonly variables: Map<string, string>;
  /** For filters to leave each other notes in. It lasts through retries and forwards. */
  readonly attributes: Map<unknown, unknown>;
  /** Why a circuit fell back, if that is how the request came here. */
  readonly failure: unknown;
  /** Aborts when the client leaves, or when a circuit or a retry gives this attempt up. */
  readonly signal: AbortSignal;
}

export interface Abortable {
  abort(reason: Error): void;
}

/** Routes an exchange afresh under another path. */
export type Forwarder = (exchange: Exchange, path: string) => Promise<GatewayResponse>;

/** Most requests need no map and no signal, so each is made when it is first read. */
export class Exchange implements GatewayExchange, Abortable {
  routeId: string | undefined = undefined;
  failure: unknown = undefined;
  abortReason: Error | undefined = undefined;
  forwards = 0;
  /** Set by the routes that took the request in, which see it through even if they are replaced meanwhile. */
  forwarder!: Forwarder;
  /** `PrefixPath` acts once for each request. */
  isPrefixed = false;
  /** The instance that an earlier attempt went to. */
  lastInstance: string | undefined = undefined;
  /** On the root: the client's own body, whatever filters have put in its place. */
  upload: RequestBody | undefined = undefined;
  private captured: Map<string, string> | undefined = undefined;
  private notes: Map<unknown, unknown> | undefined = undefined;
  private presets: HeaderList | undefined = undefined;
  private presetOn: HeaderList | undefined = undefined;
  private controller: AbortController | undefined = undefined;
  private dependants: Abortable[] | undefined = undefined;
  readonly root: Exchange;

  constructor(
    readonly request: GatewayRequest,
    readonly client: Client,
    root?: Exchange,
  ) {
    this.root = root ?? this;
  }

  get variables(): Map<string, string> {
    return (this.captured ??= new Map());
  }

  get attributes(): Map<unknown, unknown> {
    return (this.root.notes ??= new Map());
  }

  get signal(): AbortSignal {
    if (this.controller === undefined) {
      this.controller = new AbortController();
      if (this.abortReason !== undefined) this.controller.abort(this.abortReason);
    }
    return this.controller.signal;
  }

  /** Headers for whichever answer the client gets, an error included. */
  get presetHeaders(): HeaderList {
    return (this.root.presets ??= new HeaderList());
  }

  /** The proxy does this first, so that response filters see them; the server does it for all other answers. */
  addPresetsTo(headers: HeaderList): void {
    const { root } = this;
    if (root.presets === undefined || root.presetOn === headers) return;
    root.presetOn = headers;
    const missing: string[] = [];
    for (const [name, value] of root.presets) {
      // A browser refuses two of these.
      if (name.startsWith('Access-Control-Allow-')) headers.delete(name);
      if (!headers.getAll(name).includes(value)) missing.push(name, value);
    }
    headers.lines.unshift(...missing);
  }

  forgetVariables(): void {
    this.captured = undefined;
  }

  /** A copy for one attempt: changing or aborting it leaves this exchange as it is. */
  fork(): Exchange {
    const { request } = this;
    const fork = new Exchange({ ...request, headers: request.headers.copy() }, this.client, this.root);
    fork.routeId = this.routeId;
    fork.failure = this.failure;
    fork.forwards = this.forwards;
    fork.forwarder = this.forwarder;
    fork.isPrefixed = this.isPrefixed;
    fork.captured = this.captured;
    this.own(fork);
    return fork;
  }

  /** Ends `dependant` with this exchange, at once if that has already ended. */
  own(dependant: Abortable): void {
    if (this.abortReason !== undefined) dependant.abort(this.abortReason);
    else if (this.dependants === undefined) this.dependants = [dependant];
    else this.dependants.push(dependant);
  }

  abort(reason: Error): void {
    if (this.abortReason !== undefined) return;
    this.abortReason = reason;
    this.controller?.abort(reason);
    if (this.dependants !== undefined) for (const dependant of this.dependants) dependant.abort(reason);
  }
}
