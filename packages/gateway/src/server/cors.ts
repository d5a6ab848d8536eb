import type { Exchange } from '../exchange/exchange.js';
import { respond } from '../exchange/messages.js';
import type { Handler } from '../routing/route.js';
import { type CorsOptions, CorsPolicy, isPreflight } from './cors-policy.js';

export type { CorsOptions };

/** An entry of `globalcors.cors-configurations`, or a route's `metadata.cors`. */
export interface CorsRule extends CorsOptions {
  /** @param path Percent-encoded, as it was sent. */
  matches(path: string): boolean;
}

const VARY = ['Origin', 'Access-Control-Request-Method', 'Access-Control-Request-Headers'];

function isSameOrigin(origin: string, { client }: Exchange): boolean {
  const plain = (url: string): string => url.toLowerCase().replace(/:80$/, '');
  return plain(origin) === plain(`http://${client.host}`);
}

/** Judges cross-origin requests by the first rule that matches their path, before any route sees them. */
export function withCors(rules: readonly CorsRule[], handle: Handler): Handler {
  if (rules.length === 0) return handle;
  const policies = rules.map((rule) => ({ rule, policy: new CorsPolicy(rule) }));

  /** The status to answer with at once, if the request goes no further. */
  function judge(exchange: Exchange): number | undefined {
    const { request, presetHeaders } = exchange;
    presetHeaders.set('Vary', VARY);
    const origin = request.headers.get('origin');
    if (origin === undefined || isSameOrigin(origin, exchange)) return undefined;
    const policy = policies.find(({ rule }) => rule.matches(request.path))?.policy;
    if (policy === undefined) return isPreflight(request) ? 403 : undefined;
    if (!policy.grant(origin, request, presetHeaders)) return 403;
    return isPreflight(request) ? 200 : undefined;
  }

  return (exchange) => {
    try {
      const status = judge(exchange);
      return status === undefined ? handle(exchange) : Promise.resolve(respond(status));
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
