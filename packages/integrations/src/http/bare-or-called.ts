import { HystrixDefinitionException } from '@hystrix-ts/core';

/** A middleware that may be handed to its framework as it is, or called first. */
export type BareOrCalled<Middleware> = Middleware & (() => Middleware);

/** The frameworks differ in their arguments, so the wrong entry's middleware would fail obscurely. */
export function refuseArguments(entry: string, usage: string): never {
  throw new HystrixDefinitionException(
    `hystrixContext from hystrix-ts/${entry} takes no options, and is used as ${usage}. ` +
      'Express and node:http, Fastify and Koa each have their own: hystrix-ts/express, /fastify and /koa.',
  );
}
