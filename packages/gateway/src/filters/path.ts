import { describe } from '@hystrix-ts/core';
import { defineFilter, type Kind, optional, required } from '../catalogue/factory.js';
import { integer, text } from '../catalogue/kinds.js';
import { refuseClimbing } from '../exchange/climbing.js';
import { GatewayError } from '../exchange/gateway-error.js';
import type { GatewayRequest } from '../exchange/messages.js';
import { IN_PATH, IN_QUERY, percentEncode } from '../patterns/encodings.js';
import { searchRegex } from '../patterns/java/regex.js';
import { translateReplacement } from '../patterns/java/replacement.js';
import { joinQueries } from '../patterns/query.js';
import { compileTemplate, type Template } from '../patterns/template.js';
import { onRequest } from '../routing/route.js';

/** Spring sends no empty segments upstream, and files rely on it: `/$\{rest}` often doubles a slash. */
export function withSingleSlashes(path: string): string {
  return path.includes('//') ? path.replace(/\/{2,}/g, '/') : path;
}

function setPath(request: GatewayRequest, path: string): void {
  refuseClimbing(path);
  request.path = withSingleSlashes(path);
}

const pathTemplate: Kind<Template, string> = {
  read(written, context) {
    const whole = text.read(written, context).trim();
    const path = whole.replace(/\?(?![^{]*\})[^]*/, '');
    if (path !== whole) context.warn(`the query in ${describe(whole)} is ignored. Use AddRequestParameter.`);
    return compileTemplate(path.startsWith('/') ? path : `/${path}`, IN_PATH);
  },
};

export const PrefixPath = defineFilter({
  parameters: { prefix: required(pathTemplate) },
  create: ({ prefix }) =>
    onRequest((exchange) => {
      if (exchange.isPrefixed) return;
      exchange.isPrefixed = true;
      setPath(exchange.request, prefix(exchange) + exchange.request.path);
    }),
});

export const SetPath = defineFilter({
  parameters: { template: required(pathTemplate) },
  create: ({ template }) => onRequest((exchange) => setPath(exchange.request, template(exchange))),
});

export const StripPrefix = defineFilter({
  parameters: { parts: optional(integer(), 1) },
  create: ({ parts }) =>
    onRequest(({ request }) => {
      const path = withSingleSlashes(request.path);
      let start = 0;
      for (let part = 0; part < parts && start >= 0; part++) start = path.indexOf('/', start + 1);
      request.path = start < 0 ? '/' : path.slice(start);
    }),
});

/** No path holds these, so they tell the replacement's own `&` and `=` from any that the client sent. */
const OWN_AMPERSAND = '\n';
const OWN_EQUALS = '\r';

function markSeparators(literal: string): string {
  return IN_QUERY.literal(literal).replaceAll('&', OWN_AMPERSAND).replaceAll('=', OWN_EQUALS);
}

function restoreSeparators(marked: string): string {
  return marked.replaceAll(OWN_AMPERSAND, '&').replaceAll(OWN_EQUALS, '=');
}

/** Moves what follows a `?` in `target` to the request's query, and gives the path. */
function moveQuery(target: string, request: GatewayRequest): string {
  const mark = target.indexOf('?');
  if (mark < 0) return restoreSeparators(target);
  const added = restoreSeparators(target.slice(mark + 1).replace(/[&=+;]/g, percentEncode));
  request.query = request.query ? joinQueries(added, request.query) : added;
  return restoreSeparators(target.slice(0, mark));
}

export const RewritePath = defineFilter({
  parameters: { regexp: required(searchRegex), replacement: required(text) },
  create({ regexp: { regex, everyMatch }, replacement: written }) {
    const addsQuery = written.includes('?');
    const replacement = translateReplacement(written, regex, addsQuery ? markSeparators : IN_PATH.literal);
    return onRequest(({ request }) => {
      const target = request.path.replace(everyMatch, replacement);
      const path = (addsQuery ? moveQuery(target, request) : target) || '/';
      if (!path.startsWith('/')) {
        throw new GatewayError(500, `RewritePath gave ${describe(path)}. Begin its replacement with '/'.`);
      }
      setPath(request, path);
    });
  },
});
