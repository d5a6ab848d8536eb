import { type BareOrCalled, refuseArguments } from './bare-or-called.js';
import { inExchange, type RawRequest, type RawResponse } from './exchange-context.js';

type Middleware = (request: RawRequest, response: RawResponse, next: () => void) => void;

function middleware(request?: RawRequest, response?: RawResponse, next?: () => void): unknown {
  if (request === undefined) return middleware;
  if (
    typeof request.emit !== 'function' ||
    typeof response?.emit !== 'function' ||
    typeof next !== 'function'
  )
    refuseArguments('express', 'app.use(hystrixContext) or hystrixContext(request, response, next)');
  return inExchange(request, response, next);
}

/** Gives each request of Express, Connect or `node:http` its own request context. */
export const hystrixContext = middleware as BareOrCalled<Middleware>;
