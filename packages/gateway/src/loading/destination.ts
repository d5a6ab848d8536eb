import { describe } from '@hystrix-ts/core';
import { DefinitionError } from '../catalogue/definition-error.js';
import type { Kind } from '../catalogue/factory.js';
import { text } from '../catalogue/kinds.js';

/** What a route's `uri` says. `label` is fit to print. */
export type Destination = { readonly label: string } & (
  | { readonly kind: 'origin'; readonly origin: string; readonly ignored: string | undefined }
  | { readonly kind: 'service'; readonly service: string; readonly scheme: string | undefined }
  | { readonly kind: 'forward'; readonly path: string }
  | { readonly kind: 'nowhere' }
);

const SCHEMES = new Map(Object.entries({ http: 'http', https: 'https', ws: 'http', wss: 'https' }));

function refuse(expected: string, uri: string): never {
  throw new DefinitionError(`must be ${expected}, not ${describe(uri.replace(/(\/\/)?[^/]*@/, '$1***@'))}.`);
}

function originOf(uri: string): Extract<Destination, { kind: 'origin' }> | undefined {
  const [, written = '', rest] = /^(\w+):\/\/(?!\/)(.+)$/.exec(uri) ?? [];
  const scheme = SCHEMES.get(written.toLowerCase());
  if (scheme === undefined || !URL.canParse(`${scheme}://${rest}`)) return undefined;
  const { origin, host, hostname, username, password, pathname, search } = new URL(`${scheme}://${rest}`);
  if (!/^([\w.-]+|\[.+\])$/.test(hostname)) return undefined;
  const ignored =
    username + password !== ''
      ? 'The user and password in its uri are not sent. Use SetRequestHeader=Authorization, ... to send them.'
      : pathname + search !== '/'
        ? 'The path in its uri is ignored, as in Spring. Use PrefixPath or SetPath to change the path.'
        : undefined;
  return { kind: 'origin', origin, ignored, label: `${written.toLowerCase()}://${host}` };
}

function destinationOf(uri: string): Destination | undefined {
  const [label, scheme, service] =
    /^lb:(?:(https?|wss?):)?\/\/([\p{L}\p{N}_.-]+)(?=$|[:/?])/iu.exec(uri) ?? [];
  if (label !== undefined)
    return { kind: 'service', service: service!, scheme: scheme && SCHEMES.get(scheme.toLowerCase()), label };
  const path = /^forward:(?:\/\/[^/]*)?(\/[^?#\s]*)(?:\?\S*)?$/i.exec(uri)?.[1];
  if (path !== undefined)
    return { kind: 'forward', path: path.replace(/[^!-~]+/g, encodeURI), label: `forward:${path}` };
  // Spring's own examples give it to a route whose filters answer by themselves.
  return /^no(op)?:/i.test(uri) ? { kind: 'nowhere', label: 'no://op' } : originOf(uri);
}

export const destination: Kind<Destination, string> = {
  read(written, context) {
    const uri = text.read(written, context).trim();
    return destinationOf(uri) ?? refuse('like http://host:8080, lb://service or forward:/path', uri);
  },
};

/** An instance's address. */
export const origin: Kind<string> = {
  read(written, context) {
    const uri = text.read(written, context).trim();
    return originOf(uri)?.origin ?? refuse('like http://host:8080', uri);
  },
};
