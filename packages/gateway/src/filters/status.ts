import { defineFilter, type Kind, optional, required } from '../catalogue/factory.js';
import { boolean, headerName, name, refuse, status } from '../catalogue/kinds.js';
import { readSetting } from '../catalogue/settings.js';
import { respond } from '../exchange/messages.js';
import { IN_URL } from '../patterns/encodings.js';
import { joinQueries } from '../patterns/query.js';
import { compileTemplate, type Template } from '../patterns/template.js';
import { onResponse } from '../routing/route.js';
import { withSingleSlashes } from './path.js';

function statusBetween(least: number, most: number): Kind<number, number | string> {
  return {
    read(written, context) {
      const code = status.read(written, context);
      return code >= least && code <= most ? code : refuse(`a status from ${least} to ${most}`, written);
    },
  };
}

export const SetStatus = defineFilter({
  parameters: { status: required(statusBetween(200, 999)) },
  create({ status }, context) {
    const originalHeader = readSetting('set-status.original-status-header-name', headerName, context);
    return onResponse((response) => {
      if (response.tunnel !== undefined) return;
      if (originalHeader !== undefined) response.headers.set(originalHeader, `[${response.status}]`);
      // Its length is that of a body that never comes.
      if (response.status === 304) response.headers.delete('content-length');
      response.status = status;
    });
  },
});

/** A `{*rest}` brings its own slash, and two at the start would name another host. */
function locationTemplate(url: string): Template {
  const template = compileTemplate(url, IN_URL);
  if (!url.includes('{')) return template;
  const scheme = /^(?:[a-z][\w+.-]*:)?\/\//i.exec(url)?.[0] ?? '';
  return (exchange) =>
    scheme +
    template(exchange)
      .slice(scheme.length)
      .replace(/^[^?#]+/, withSingleSlashes);
}

function withQuery(url: string, query: string): string {
  const [, base, own, fragment] = /^([^?#]*)(?:\?([^#]*))?(.*)$/.exec(url)!;
  return `${base}?${joinQueries(own, query)}${fragment}`;
}

export const RedirectTo = defineFilter({
  parameters: {
    status: required(statusBetween(300, 399)),
    url: required(name),
    includeRequestParams: optional(boolean, false),
  },
  create({ status, url, includeRequestParams }) {
    const template = locationTemplate(url);
    return (exchange) => {
      const { query } = exchange.request;
      const location = template(exchange);
      return respond(status, {
        Location: includeRequestParams && query ? withQuery(location, query) : location,
      });
    };
  },
});
