import { DefinitionError } from '../catalogue/definition-error.js';
import { defineFilter, optional } from '../catalogue/factory.js';
import { dataSize } from '../catalogue/kinds.js';
import { respond } from '../exchange/messages.js';
import { RequestBody } from '../exchange/request-body.js';

/** In powers of 1000, as Spring's message has it. */
function readable(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.min(6, Math.floor(Math.log10(bytes) / 3));
  return `${(Math.round((bytes * 10) / 1000 ** power) / 10).toFixed(1)} ${'kMGTPE'[power - 1]}B`;
}

export const RequestSize = defineFilter({
  parameters: { maxSize: optional(dataSize, 5_000_000) },
  create({ maxSize }) {
    if (maxSize === 0) throw new DefinitionError("'maxSize' must be more than 0.", 'maxSize');
    return (exchange, next) => {
      const { headers, body } = exchange.request;
      const size = Number(headers.get('content-length'));
      if (size > maxSize) {
        return respond(413, {
          errorMessage: `Request size is larger than permissible limit. Request size is ${readable(size)} where permissible limit is ${readable(maxSize)}`,
        });
      }
      if (body instanceof RequestBody) body.refuseOver(maxSize);
      return next(exchange);
    };
  },
});
