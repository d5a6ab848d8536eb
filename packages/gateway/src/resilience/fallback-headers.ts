import { alias, defineFilter, optional } from '../catalogue/factory.js';
import { headerName } from '../catalogue/kinds.js';
import type { Exchange } from '../exchange/exchange.js';
import { onRequest } from '../routing/route.js';
import { javaExceptionOf, type Library } from './java-exceptions.js';

const LIBRARY = Symbol('the library whose circuit fell back');
const LONGEST_VALUE = 500;

export function noteLibrary(exchange: Exchange, library: Library): void {
  exchange.attributes.set(LIBRARY, library);
}

function asHeader(text: string): string {
  return text
    .slice(0, LONGEST_VALUE)
    .replace(/\s+/g, ' ')
    .replace(/[^ -~]/g, '?');
}

export const FallbackHeaders = defineFilter({
  parameters: {
    executionExceptionTypeHeaderName: optional(headerName, 'Execution-Exception-Type'),
    executionExceptionMessageHeaderName: optional(headerName, 'Execution-Exception-Message'),
    rootCauseExceptionTypeHeaderName: optional(headerName, 'Root-Cause-Exception-Type'),
    rootCauseExceptionMessageHeaderName: alias(
      optional(headerName, 'Root-Cause-Exception-Message'),
      'causeExceptionMessageHeaderName',
    ),
  },
  shortcut: [],
  create: (names) =>
    onRequest((exchange) => {
      if (exchange.failure === undefined) return;
      const exception = javaExceptionOf(exchange.failure, exchange.attributes.get(LIBRARY) as Library);
      const root = exception.cause ?? exception;
      const { headers } = exchange.request;
      headers.set(names.executionExceptionTypeHeaderName, asHeader(exception.classes[0]!));
      headers.set(names.executionExceptionMessageHeaderName, asHeader(exception.message));
      headers.set(names.rootCauseExceptionTypeHeaderName, asHeader(root.classes[0]!));
      headers.set(names.rootCauseExceptionMessageHeaderName, asHeader(root.message));
    }),
});
