import { integer, text } from '../catalogue/kinds.js';
import type { Setting } from './setting.js';
import { timeout } from './timeout.js';

export interface Address {
  readonly port: number;
  readonly host: string;
}

export interface Addresses {
  readonly gateway: Address;
  readonly management: Address | undefined;
}

/** What was given in code or on the command line. The file's key is then not even read. */
export type GivenAddress = { readonly [Part in keyof Address]?: Address[Part] | undefined };

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = 8080;
const DEFAULT_GRACE = 30_000;

function readHost(file: Setting, key: string, given: string | undefined): string {
  return (given ?? file.read(key, text)?.trim() ?? LOOPBACK).replace(/^\[(.*)\]$/, '$1');
}

/** There is a management address only if a port is given for it alone. Spring's -1 switches it off. */
export function readAddresses(
  file: Setting,
  given: GivenAddress,
  forManagement: GivenAddress = {},
): Addresses {
  const gateway = {
    port: given.port ?? file.read('server.port', integer(0, 65_535)) ?? DEFAULT_PORT,
    host: readHost(file, 'server.address', given.host),
  };
  const port = forManagement.port ?? file.read('management.server.port', integer(-1, 65_535)) ?? -1;
  const isShared = forManagement.port === undefined && port !== 0 && port === gateway.port;
  if (port < 0 || isShared) return { gateway, management: undefined };
  return {
    gateway,
    management: { port, host: readHost(file, 'management.server.address', forManagement.host) },
  };
}

/** The milliseconds that requests under way are given when the gateway closes. */
export function readGrace(file: Setting): number {
  return file.read('spring.lifecycle.timeout-per-shutdown-phase', timeout) ?? DEFAULT_GRACE;
}
