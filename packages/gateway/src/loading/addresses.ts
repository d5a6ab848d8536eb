import { integer, text } from '../catalogue/kinds.js';
import { timeout } from './routes.js';
import type { Setting } from './setting.js';

export interface Address {
  readonly port: number;
  readonly host: string;
}

/** What was given in code or on the command line. The file's key is then not even read. */
export type GivenAddress = { readonly [Part in keyof Address]?: Address[Part] | undefined };

const LOOPBACK = '127.0.0.1';
const DEFAULT_PORT = 8080;
const DEFAULT_GRACE = 30_000;

function readHost(file: Setting, key: string, given: string | undefined): string {
  return (given ?? file.read(key, text)?.trim() ?? LOOPBACK).replace(/^\[(.*)\]$/, '$1');
}

export function readAddress(file: Setting, { port, host }: GivenAddress): Address {
  return {
    port: port ?? file.read('server.port', integer(0, 65_535)) ?? DEFAULT_PORT,
    host: readHost(file, 'server.address', host),
  };
}

/** `undefined` unless there is a port for it alone. Spring's -1 switches it off. */
export function readManagementAddress(
  file: Setting,
  given: GivenAddress,
  gateway: Address,
): Address | undefined {
  const port = given.port ?? file.read('management.server.port', integer(-1, 65_535)) ?? -1;
  const isShared = given.port === undefined && port !== 0 && port === gateway.port;
  return port < 0 || isShared
    ? undefined
    : { port, host: readHost(file, 'management.server.address', given.host) };
}

/** The milliseconds that requests under way are given when the gateway closes. */
export function readGrace(file: Setting): number {
  return file.read('spring.lifecycle.timeout-per-shutdown-phase', timeout) ?? DEFAULT_GRACE;
}
