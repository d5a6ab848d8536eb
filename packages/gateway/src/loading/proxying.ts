import { X509Certificate } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { describe } from '@hystrix-ts/core';
import type { Kind } from '../catalogue/factory.js';
import { boolean, dataSize, list, text } from '../catalogue/kinds.js';
import { codeOf } from '../exchange/gateway-error.js';
import { wholeRegex } from '../patterns/java/regex.js';
import type { ConnectionOptions } from '../proxy/connections.js';
import { type ForwardedOptions, X_FORWARDED_PARTS } from '../proxy/forwarded.js';
import type { Findings } from './findings.js';
import type { Sections } from './sections.js';
import { IN_CODE, type Setting } from './setting.js';
import { timeout } from './timeout.js';

/** What holds for every route's call to its upstream. */
export interface Proxying {
  readonly connection: ConnectionOptions;
  readonly responseTimeout: number | undefined;
  readonly hopByHop: readonly string[] | undefined;
  readonly forwarded: ForwardedOptions;
  /** The status for a service that has no instance, in place of 503. */
  readonly answers404WithoutInstance: boolean;
}

const MOST_CERTIFICATE_BYTES = 1024 * 1024;

/** A path is relative to the working directory, as in Spring, and the class path is the folder of the file. */
function certificatesIn(name: string, setting: Setting): string {
  const [, scheme, rest] = /^(?:(classpath|file):)?(.*)$/s.exec(name)!;
  const isBesideFile = scheme === 'classpath' && setting.place !== IN_CODE;
  const path = isBesideFile ? resolve(dirname(setting.place.file), `./${rest}`) : resolve(rest!);
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > MOST_CERTIFICATE_BYTES) throw new RangeError();
    const bytes = readFileSync(path);
    const first = new X509Certificate(bytes);
    return bytes.includes('-----BEGIN') ? bytes.toString() : first.toString();
  } catch (error) {
    const fault = /^E[A-Z]+$/.test(codeOf(error))
      ? `cannot be read (${codeOf(error)})`
      : `is no file of X.509 certificates, of at most ${MOST_CERTIFICATE_BYTES} bytes`;
    return setting.refuse(`names ${describe(path)}, which ${fault}.`);
  }
}

export function readProxying(sections: Sections, findings: Findings): Proxying {
  const read = <Value>(path: string, kind: Kind<Value, unknown>): Value | undefined =>
    findings.attempt(() => sections.read(path, kind));
  const switches = (ending: string): ForwardedOptions['enabled'] =>
    Object.fromEntries(
      X_FORWARDED_PARTS.map((part) => [part, read(`x-forwarded.${part}-${ending}`, boolean)]),
    );

  const trusted = sections.at('httpclient.ssl.trusted-x509-certificates');
  const insecure = 'httpclient.ssl.use-insecure-trust-manager';
  const trustsAnyCertificate = read(insecure, boolean);
  if (trustsAnyCertificate)
    findings.warn(
      sections.at(insecure)!,
      "Upstreams' certificates are not checked, so anyone can pose as one.",
    );
  return {
    connection: {
      connectTimeout: read('httpclient.connect-timeout', timeout) || undefined,
      idleTimeout: read('httpclient.pool.max-idle-time', timeout) || undefined,
      maxHeaderSize: read('httpclient.max-header-size', dataSize) || undefined,
      trustedCertificates: findings.attempt(() =>
        trusted?.read('', list(text))?.map((name) => certificatesIn(name, trusted)),
      ),
      trustsAnyCertificate,
    },
    responseTimeout: read('httpclient.response-timeout', timeout),
    hopByHop: read('filter.remove-hop-by-hop.headers', list(text)),
    forwarded: {
      trustedProxies: read('trusted-proxies', wholeRegex),
      forwarded: read('forwarded.enabled', boolean),
      xForwarded: read('x-forwarded.enabled', boolean),
      enabled: switches('enabled'),
      append: switches('append'),
    },
    answers404WithoutInstance: read('loadbalancer.use404', boolean) ?? false,
  };
}
