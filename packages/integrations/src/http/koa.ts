import { type BareOrCalled, refuseArguments } from './bare-or-called.js';
import { inExchange, type RawRequest, type RawResponse } from './exchange-context.js';

interface KoaContext {
  readonly req: RawRequest;
  readonly res: RawResponse;
}

type Middleware = (context: KoaContext, next: () => Promise<unknown>) => Promise<unknown>;

function middleware(context?: KoaContext, next?: () => Promise<unknown>): unknown {
  if (context === undefined) return middleware;
  if (context.req === undefined || typeof next !== 'function')
    refuseArguments('koa', 'app.use(hystrixContext)');
  return inExchange(context.req, context.res, next);
}

/** Gives each request of Koa its own request context. */
export const hystrixContext = middleware as BareOrCalled<Middleware>;
