import type { HeaderList } from '../exchange/header-list.js';
import type { GatewayRequest } from '../exchange/messages.js';

/** Spring's `CorsConfiguration`. In each list, `*` allows anything. */
export interface CorsOptions {
  readonly allowedOrigins?: readonly string[] | undefined;
  /** Such as `https://*.example.org`, which may end in a list of ports: `:[8080,8081]` or `:[*]`. */
  readonly allowedOriginPatterns?: readonly string[] | undefined;
  /** Defaults to `GET` and `HEAD`. */
  readonly allowedMethods?: readonly string[] | undefined;
  readonly allowedHeaders?: readonly string[] | undefined;
  readonly exposedHeaders?: readonly string[] | undefined;
  /** It has no effect where `allowedOrigins` holds `*`. */
  readonly allowCredentials?: boolean | undefined;
  readonly allowPrivateNetwork?: boolean | undefined;
  /** Seconds. */
  readonly maxAge?: number | undefined;
}

const ANY = '*';
/** A scheme, the longest host name and a port fit in it. It bounds the work that a pattern can be given. */
const LONGEST_ORIGIN = 300;

export function isPreflight({ method, headers }: GatewayRequest): boolean {
  return method === 'OPTIONS' && headers.has('access-control-request-method');
}

/** A comma parts entries too, except in a pattern's list of ports. */
function entriesOf(list: readonly string[] = []): string[] {
  return list.flatMap((line) => line.match(/(?:\[[^[\]]*\]|[^,])+/g) ?? []).map((entry) => entry.trim());
}

const withoutEndSlash = (origin: string): string => origin.replace(/\/$/, '');

function originPattern(pattern: string): RegExp {
  const [, start, ports] = /^(.*?)(?::\[(\*|\d+(?:,\d+)*)\])?$/s.exec(withoutEndSlash(pattern))!;
  const literals = start!.split(/\*+/).map((literal) => literal.replace(/\W/g, '\\$&'));
  const end = ports === undefined ? '' : ports === ANY ? '(?::\\d+)?' : `:(?:${ports.replaceAll(',', '|')})`;
  return new RegExp(`^${literals.join('.*')}${end}$`);
}

export class CorsPolicy {
  private readonly origins: ReadonlySet<string>;
  private readonly patterns: readonly RegExp[];
  private readonly methods: readonly string[];
  private readonly headers: ReadonlySet<string>;

  constructor(private readonly options: CorsOptions) {
    const origins = entriesOf(options.allowedOrigins);
    const methods = entriesOf(options.allowedMethods).map((method) => method.toUpperCase());
    this.origins = new Set(origins.map((origin) => withoutEndSlash(origin).toLowerCase()));
    this.patterns = entriesOf(options.allowedOriginPatterns).map(originPattern);
    this.methods = methods.length > 0 ? methods : ['GET', 'HEAD'];
    this.headers = new Set(entriesOf(options.allowedHeaders).map((name) => name.toLowerCase()));
  }

  /** Returns whether the request is allowed, and if so writes what tells the browser. */
  grant(origin: string, request: GatewayRequest, reply: HeaderList): boolean {
    if (!this.allowsOrigin(origin)) return false;
    const isAllowed = isPreflight(request)
      ? this.grantPreflight(request.headers, reply)
      : this.methodsWith(request.method) !== undefined;
    if (!isAllowed) return false;

    const { exposedHeaders = [], allowCredentials, allowPrivateNetwork } = this.options;
    const isPublic = this.origins.has(ANY);
    reply.set('Access-Control-Allow-Origin', isPublic ? ANY : origin);
    if (exposedHeaders.length > 0) reply.set('Access-Control-Expose-Headers', exposedHeaders.join(', '));
    if (isPublic) return true;
    if (allowCredentials) reply.set('Access-Control-Allow-Credentials', 'true');
    if (allowPrivateNetwork && request.headers.get('access-control-request-private-network') === 'true')
      reply.set('Access-Control-Allow-Private-Network', 'true');
    return true;
  }

  private grantPreflight(asked: HeaderList, reply: HeaderList): boolean {
    const methods = this.methodsWith(asked.get('access-control-request-method')!);
    const names = entriesOf(asked.getAll('access-control-request-headers')).filter(Boolean);
    const allowed = names.filter((name) => this.headers.has(ANY) || this.headers.has(name.toLowerCase()));
    // With some of its headers allowed, it is for the browser to refuse the rest.
    if (methods === undefined || (names.length > 0 && allowed.length === 0)) return false;
    reply.set('Access-Control-Allow-Methods', methods.join(','));
    if (allowed.length > 0) reply.set('Access-Control-Allow-Headers', allowed.join(', '));
    if (this.options.maxAge !== undefined) reply.set('Access-Control-Max-Age', String(this.options.maxAge));
    return true;
  }

  private allowsOrigin(origin: string): boolean {
    if (origin === '' || origin.length > LONGEST_ORIGIN) return false;
    const plain = withoutEndSlash(origin);
    return (
      this.origins.has(ANY) ||
      this.origins.has(plain.toLowerCase()) ||
      this.patterns.some((pattern) => pattern.test(plain))
    );
  }

  /** The methods to name in a preflight's answer, if `method` is among them. */
  private methodsWith(method: string): readonly string[] | undefined {
    if (this.methods.includes(ANY)) return [method];
    return this.methods.includes(method) ? this.methods : undefined;
  }
}
