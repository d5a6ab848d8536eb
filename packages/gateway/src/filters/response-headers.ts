import { defineFilter, type Kind, optional, required } from '../catalogue/factory.js';
import { boolean, choice, headerName, list, text } from '../catalogue/kinds.js';
import type { HeaderList } from '../exchange/header-list.js';
import { IN_HEADER } from '../patterns/encodings.js';
import { searchRegex } from '../patterns/java/regex.js';
import { translateReplacement } from '../patterns/java/replacement.js';
import type { Template } from '../patterns/template.js';
import { type Filter, onResponse } from '../routing/route.js';
import { headerTemplate, isMissingOrBlank } from './header-kinds.js';

/** The value is made first, so that a request whose variable is refused never reaches the upstream. */
function withValue(template: Template, put: (headers: HeaderList, value: string) => void): Filter {
  return (exchange, next) => {
    const value = template(exchange);
    return next(exchange).then((response) => {
      put(response.headers, value);
      return response;
    });
  };
}

export const AddResponseHeader = defineFilter({
  parameters: {
    name: required(headerName),
    value: required(headerTemplate),
    override: optional(boolean, true),
  },
  // Before `override` came, a third value was ignored, and files still have `Cache-Control, no-cache, no-store`.
  shortcut: (values) =>
    /^(true|false)$/i.test(values[2] ?? '') ? ['name', 'value', 'override'] : ['name', 'value'],
  create: ({ name, value, override }) =>
    withValue(value, (headers, text) => {
      if (override || isMissingOrBlank(headers, name)) headers.append(name, text);
    }),
});

export const SetResponseHeader = defineFilter({
  parameters: { name: required(headerName), value: required(headerTemplate) },
  create: ({ name, value }) => withValue(value, (headers, text) => headers.set(name, text)),
});

export const RemoveResponseHeader = defineFilter({
  parameters: { name: required(headerName) },
  create: ({ name }) => onResponse(({ headers }) => headers.delete(name)),
});

const RETAINED = {
  RETAIN_FIRST: (values: string[]): string[] => values.slice(0, 1),
  RETAIN_LAST: (values: string[]): string[] => values.slice(-1),
  RETAIN_UNIQUE: (values: string[]): string[] => [...new Set(values)],
};

const spacedNames: Kind<readonly string[], string | readonly string[]> = {
  isList: true,
  read: (written, context) =>
    list(headerName).read(typeof written === 'string' ? written.replace(/\s+/g, ',') : written, context),
};

export const DedupeResponseHeader = defineFilter({
  parameters: {
    name: required(spacedNames),
    strategy: optional(choice('RETAIN_FIRST', 'RETAIN_LAST', 'RETAIN_UNIQUE'), 'RETAIN_FIRST'),
  },
  create: ({ name: names, strategy }) =>
    onResponse(({ headers }) => {
      for (const name of names) {
        const values = headers.getAll(name);
        if (values.length > 1) headers.set(name, RETAINED[strategy](values));
      }
    }),
});

export const RewriteResponseHeader = defineFilter({
  parameters: { name: required(headerName), regexp: required(searchRegex), replacement: required(text) },
  create({ name, regexp: { regex, everyMatch }, replacement: written }) {
    const replacement = translateReplacement(written, regex, IN_HEADER.literal);
    const rewrite = (value: string): string => value.replace(everyMatch, replacement);
    return onResponse(({ headers }) => headers.set(name, headers.getAll(name).map(rewrite)));
  },
});
