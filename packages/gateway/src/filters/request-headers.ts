import { defineFilter, type Kind, optional, required } from '../catalogue/factory.js';
import { headerName, list, refuse, scalar } from '../catalogue/kinds.js';
import { splitAtCommas } from '../catalogue/notation.js';
import { readSetting } from '../catalogue/settings.js';
import type { Exchange } from '../exchange/exchange.js';
import type { HeaderList } from '../exchange/header-list.js';
import { IN_HOST } from '../patterns/encodings.js';
import { compileTemplate, type Template } from '../patterns/template.js';
import { type Filter, onRequest } from '../routing/route.js';
import { headerTemplate, isMissingOrBlank } from './header-kinds.js';

/** A preserved `Host` follows the header, whether that is changed before `PreserveHostHeader` or after. */
function changing(name: string, change: (headers: HeaderList, exchange: Exchange) => void): Filter {
  const isHost = name.toLowerCase() === 'host';
  return (exchange, next) => {
    const { request } = exchange;
    change(request.headers, exchange);
    if (isHost && request.upstreamHost !== undefined) request.upstreamHost = request.headers.get('host');
    return next(exchange);
  };
}

const NAME_AND_VALUE = { name: required(headerName), value: required(headerTemplate) };

export const AddRequestHeader = defineFilter({
  parameters: NAME_AND_VALUE,
  create: ({ name, value }) => changing(name, (headers, exchange) => headers.append(name, value(exchange))),
});

export const SetRequestHeader = defineFilter({
  parameters: NAME_AND_VALUE,
  create: ({ name, value }) => changing(name, (headers, exchange) => headers.set(name, value(exchange))),
});

export const RemoveRequestHeader = defineFilter({
  parameters: { name: required(headerName) },
  create: ({ name }) => changing(name, (headers) => headers.delete(name)),
});

export const MapRequestHeader = defineFilter({
  parameters: { fromHeader: required(headerName), toHeader: required(headerName) },
  create: ({ fromHeader, toHeader }) =>
    changing(toHeader, (headers) => {
      for (const value of headers.getAll(fromHeader)) headers.append(toHeader, value);
    }),
});

/** The values of each header, under its first spelling. */
const headerPairs: Kind<ReadonlyMap<string, Template[]>, string | readonly string[]> = {
  isList: true,
  read(written, context) {
    const pieces = typeof written === 'string' ? splitAtCommas(written) : [];
    const isSeveral = pieces.length > 1 && pieces.every((piece) => /^[\w-]+:/.test(piece));
    const headers = new Map<string, Template[]>();
    for (const pair of isSeveral ? pieces : [written].flat()) {
      const [, key, value] =
        /^([^:]+):([^]*)$/.exec(String(pair)) ?? refuse("pairs such as 'X-Color:blue'", pair);
      const spelled = headerName.read(key, context);
      const name =
        [...headers.keys()].find((each) => each.toLowerCase() === spelled.toLowerCase()) ?? spelled;
      headers.set(name, [...(headers.get(name) ?? []), headerTemplate.read(value!.trim(), context)]);
    }
    return headers;
  },
};

export const AddRequestHeadersIfNotPresent = defineFilter({
  parameters: { keyValues: required(headerPairs) },
  gathers: true,
  create: ({ keyValues }) =>
    onRequest((exchange) => {
      const { headers } = exchange.request;
      for (const [name, values] of keyValues) {
        if (isMissingOrBlank(headers, name))
          for (const value of values) headers.append(name, value(exchange));
      }
    }),
});

export const PreserveHostHeader = defineFilter({
  parameters: {},
  create: () =>
    onRequest(({ request }) => {
      request.upstreamHost = request.headers.get('host');
    }),
});

const hostTemplate = scalar('a host', (written) =>
  /^[^\s/]+$/.test(written) ? compileTemplate(written, IN_HOST) : undefined,
);

export const SetRequestHostHeader = defineFilter({
  parameters: { host: required(hostTemplate) },
  create: ({ host }) =>
    onRequest((exchange) => {
      const { request } = exchange;
      request.upstreamHost = host(exchange);
      request.headers.set('Host', request.upstreamHost);
    }),
});

/** The proxy drops hop-by-hop headers on every route, which leaves only those that are named here. */
export const RemoveNonProxyHeaders = defineFilter({
  parameters: { headers: optional(list(headerName)) },
  gathers: true,
  create({ headers }, context) {
    const names =
      headers ?? readSetting('filter.remove-non-proxy-headers.headers', list(headerName), context) ?? [];
    return onRequest(({ request }) => {
      for (const name of names) request.headers.delete(name);
    });
  },
});
