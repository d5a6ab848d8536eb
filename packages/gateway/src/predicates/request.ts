import { definePredicate, required } from '../catalogue/factory.js';
import { list, text } from '../catalogue/kinds.js';

export const Method = definePredicate({
  parameters: { methods: required(list(text)) },
  gathers: true,
  create({ methods }) {
    const allowed = new Set(methods.map((method) => method.toUpperCase()));
    return { test: ({ request }) => allowed.has(request.method) };
  },
});
