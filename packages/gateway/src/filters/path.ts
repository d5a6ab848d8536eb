import { defineFilter, optional } from '../catalogue/factory.js';
import { integer } from '../catalogue/kinds.js';
import { onRequest } from '../routing/route.js';

export const StripPrefix = defineFilter({
  parameters: { parts: optional(integer(), 1) },
  create: ({ parts }) =>
    onRequest(({ request }) => {
      const kept = request.path.split('/').filter(Boolean).slice(parts);
      request.path = `/${kept.join('/')}${kept.length > 0 && request.path.endsWith('/') ? '/' : ''}`;
    }),
});
