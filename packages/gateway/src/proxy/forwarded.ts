import type { Client, Exchange } from '../exchange/exchange.js';
import type { HeaderList } from '../exchange/header-list.js';

export const X_FORWARDED_PARTS = ['for', 'proto', 'prefix', 'port', 'host'] as const;
export type XForwardedPart = (typeof X_FORWARDED_PARTS)[number];

/** Every switch is on unless it is `false`. */
export interface ForwardedOptions {
  /** `trusted-proxies`, as a test of the whole address. Without it no peer is trusted. */
  readonly trustedProxies?: { test(address: string): boolean } | undefined;
  /** `forwarded.enabled` */
  readonly forwarded?: boolean | undefined;
  /** `x-forwarded.enabled` */
  readonly xForwarded?: boolean | undefined;
  /** `x-forwarded.for-enabled` and the like. */
  readonly enabled?: { readonly [Part in XForwardedPart]?: boolean | undefined } | undefined;
  /** `x-forwarded.for-append` and the like. */
  readonly append?: { readonly [Part in XForwardedPart]?: boolean | undefined } | undefined;
}

/** Adds or drops `Forwarded` and `X-Forwarded-*` in the headers that are about to go upstream. */
export type ForwardedMarker = (headers: HeaderList, exchange: Exchange) => void;

type Trust = (address: string) => boolean;

const withoutEndSlash = (path: string): string => (path.endsWith('/') ? path.slice(0, -1) : path);

/** What filters have cut from the start of the client's path. */
function prefixOf({ client, request }: Exchange): string | undefined {
  const [sent, left] = [withoutEndSlash(client.path), withoutEndSlash(request.path)];
  return sent !== left && sent.endsWith(left) ? sent.slice(0, sent.length - left.length) : undefined;
}

const X_FORWARDED: Record<XForwardedPart, [name: string, read: (exchange: Exchange) => string | undefined]> =
  {
    for: ['X-Forwarded-For', ({ client }) => client.address],
    proto: ['X-Forwarded-Proto', () => 'http'],
    prefix: ['X-Forwarded-Prefix', prefixOf],
    port: ['X-Forwarded-Port', ({ client }) => /:(\d+)$/.exec(client.host ?? '')?.[1] ?? '80'],
    host: ['X-Forwarded-Host', ({ client }) => client.host?.replace(/:80$/, '')],
  };

function xForwardedMarker({ enabled, append }: ForwardedOptions, trusts: Trust): ForwardedMarker {
  const parts = X_FORWARDED_PARTS.filter((part) => enabled?.[part] !== false);
  return (headers, exchange) => {
    for (const part of parts) {
      const [name, read] = X_FORWARDED[part];
      const value = read(exchange);
      if (value === undefined) continue;
      const earlier = append?.[part] === false ? [] : headers.getAll(name);
      headers.set(name, [...(part === 'for' ? earlier.filter(trusts) : earlier), value].join(','));
    }
  };
}

/** A value that is no token is quoted, so that a client's `Host` cannot add a parameter. */
function parameter(name: string, value: string): string {
  return `${name}=${/^[\w.-]+$/.test(value) ? value : `"${value.replace(/["\\]/g, '\\$&')}"`}`;
}

function markForwarded(headers: HeaderList, { address, port, host }: Client, trusts: Trust): void {
  const earlier = headers
    .getAll('forwarded')
    .flatMap((line) => line.split(','))
    .map((element) => element.trim())
    .filter((element) => {
      const client = /(?:^|;)\s*for=([^;]*)/i.exec(element)?.[1];
      return client !== undefined && trusts(client.trim());
    });
  const own = [
    'proto=http',
    ...(host === undefined ? [] : [parameter('host', host)]),
    parameter('for', `${address.includes(':') ? `[${address}]` : address}:${port}`),
  ];
  headers.set('Forwarded', [...earlier, own.join(';')]);
}

function dropXForwarded({ lines }: HeaderList): void {
  for (let index = lines.length - 2; index >= 0; index -= 2) {
    if (/^x-forwarded-/i.test(lines[index]!)) lines.splice(index, 2);
  }
}

export function forwardedMarker(options: ForwardedOptions = {}): ForwardedMarker {
  const trusts: Trust = (address) => options.trustedProxies?.test(address) ?? false;
  const markXForwarded = xForwardedMarker(options, trusts);
  return (headers, exchange) => {
    const isTrusted = trusts(exchange.client.address);
    if (isTrusted && options.forwarded !== false) markForwarded(headers, exchange.client, trusts);
    else headers.delete('forwarded');
    if (isTrusted && options.xForwarded !== false) markXForwarded(headers, exchange);
    else dropXForwarded(headers);
  };
}
