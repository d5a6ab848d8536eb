import { HystrixRuntimeException } from 'hystrix-ts/core';
import { GatewayError, type GatewayExtensions, respond } from 'hystrix-ts/gateway';

export default {
  filters: {
    RequireHeader: {
      shortcut: ['name'],
      create:
        ({ name }) =>
        ({ request }, next) => {
          if (!request.headers.has(String(name))) throw new GatewayError(401, `Send ${name}.`);
          return next();
        },
    },
  },
  handlers: {
    '/no-reviews': ({ failure }) => {
      const reason = failure instanceof HystrixRuntimeException ? failure.failureType : 'FAILURE';
      return respond(200, { 'Content-Type': 'application/json' }, JSON.stringify({ reviews: [], reason }));
    },
  },
} satisfies GatewayExtensions;
