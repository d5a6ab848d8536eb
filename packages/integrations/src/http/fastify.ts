import { type BareOrCalled, refuseArguments } from './bare-or-called.js';
import { inExchange, type RawRequest, type RawResponse } from './exchange-context.js';

export interface FastifyHooks {
  addHook(name: string, hook: typeof enterContext): unknown;
}

type Plugin = (fastify: object, options: object, done: () => void) => void;

function enterContext(request: { raw: RawRequest }, reply: { raw: RawResponse }, done: () => void): void {
  inExchange(request.raw, reply.raw, done, request);
}

export function addContextHooks(fastify: FastifyHooks): void {
  fastify.addHook('onRequest', enterContext);
  // A hook or a parser that calls back from a shared connection leaves the context, so it is entered again.
  fastify.addHook('preValidation', enterContext);
}

function plugin(fastify?: FastifyHooks, _options?: object, done?: () => void): unknown {
  if (fastify === undefined) return plugin;
  if (typeof fastify.addHook !== 'function' || typeof done !== 'function')
    refuseArguments('fastify', 'fastify.register(hystrixContext)');
  addContextHooks(fastify);
  done();
  return undefined;
}

/** Gives each request of Fastify its own request context. */
export const hystrixContext = Object.assign(plugin, {
  // Without this, the hooks would reach only the routes that this plugin declares.
  [Symbol.for('skip-override')]: true,
  [Symbol.for('fastify.display-name')]: 'hystrix-ts',
  [Symbol.for('plugin-meta')]: { name: 'hystrix-ts' },
}) as unknown as BareOrCalled<Plugin>;
