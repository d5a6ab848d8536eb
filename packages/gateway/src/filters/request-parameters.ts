import { defineFilter, type Kind, required } from '../catalogue/factory.js';
import { name, scalar } from '../catalogue/kinds.js';
import { IN_QUERY, percentEncode } from '../patterns/encodings.js';
import { joinQueries, normalizeParameter, parametersOf } from '../patterns/query.js';
import { compileTemplate, type Template } from '../patterns/template.js';
import { onRequest } from '../routing/route.js';

const queryTemplate: Kind<Template, string | number | boolean> = scalar('text', (written) =>
  compileTemplate(written, IN_QUERY),
);

export const AddRequestParameter = defineFilter({
  parameters: { name: required(name), value: required(queryTemplate) },
  create({ name, value }) {
    const start = `${IN_QUERY.literal(name)}=`;
    return onRequest((exchange) => {
      exchange.request.query = joinQueries(exchange.request.query, start + value(exchange));
    });
  },
});

/** Like Spring, it writes the rest anew: grouped by name, and with every reserved character encoded. */
export const RemoveRequestParameter = defineFilter({
  parameters: { name: required(name) },
  create({ name }) {
    const unwanted = normalizeParameter(percentEncode(name));
    return onRequest(({ request }) => {
      const byName = new Map<string, string[]>();
      for (const [sentName, value] of parametersOf(request.query)) {
        const key = normalizeParameter(sentName);
        if (!byName.has(key)) byName.set(key, []);
        byName.get(key)!.push(value === undefined ? key : `${key}=${normalizeParameter(value)}`);
      }
      byName.delete(unwanted);
      request.query = byName.size === 0 ? undefined : [...byName.values()].flat().join('&');
    });
  },
});
