import { BlockList, isIP } from 'node:net';
import { definePredicate, optional, required } from '../catalogue/factory.js';
import { integer, list, scalar } from '../catalogue/kinds.js';
import { splitAtCommas } from '../catalogue/notation.js';
import type { Exchange } from '../exchange/exchange.js';

export interface Subnet {
  readonly address: string;
  readonly bits: number;
  readonly family: 'ipv4' | 'ipv6';
}

const MAPPED_BITS = 96;

/** An IPv6 address may come in brackets, or with a zone. */
function hostOf(written: string): Subnet | undefined {
  const address = written.replace(/^\[(.*)\]$/, '$1').split('%', 1)[0]!;
  const version = isIP(address);
  if (version === 0) return undefined;
  return version === 4 ? { address, bits: 32, family: 'ipv4' } : { address, bits: 128, family: 'ipv6' };
}

const subnet = scalar('an IP address or a range such as 192.168.1.0/24', (written): Subnet | undefined => {
  const [, address = '', bits] = /^([^/]+)(?:\/(\d+))?$/.exec(written.trim()) ?? [];
  const host = hostOf(address);
  if (host === undefined || bits === undefined) return host;
  return Number(bits) <= host.bits ? { ...host, bits: Number(bits) } : undefined;
});

function blockListOf(subnets: readonly Subnet[]): BlockList {
  const blockList = new BlockList();
  for (const { address, bits, family } of subnets) blockList.addSubnet(address, bits, family);
  return blockList;
}

/** `::ffff:10.0.0.1` is the IPv4 address 10.0.0.1. The families are kept apart, or `::/0` would admit IPv4. */
function membershipOf(sources: readonly Subnet[]): (address: string) => boolean {
  const mapped = blockListOf([{ address: '::ffff:0:0', bits: MAPPED_BITS, family: 'ipv6' }]);
  const isVersion4 = ({ address, bits, family }: Subnet): boolean =>
    family === 'ipv4' || (bits >= MAPPED_BITS && mapped.check(address, family));
  const version4 = blockListOf(sources.filter(isVersion4));
  const version6 = blockListOf(sources.filter((source) => !isVersion4(source)));
  return (address) => {
    const host = hostOf(address);
    return host !== undefined && (isVersion4(host) ? version4 : version6).check(host.address, host.family);
  };
}

export const RemoteAddr = definePredicate({
  parameters: { sources: required(list(subnet)) },
  gathers: true,
  create({ sources }) {
    const includes = membershipOf(sources);
    return { test: ({ client }) => includes(client.address) };
  },
});

/** With several header lines nobody can tell which a proxy wrote, so none counts. */
function forwardedAddress({ request, client }: Exchange, trustedHops: number): string {
  const lines = request.headers.getAll('x-forwarded-for');
  const hops = lines.length === 1 ? splitAtCommas(lines[0]!) : [];
  return hops[Math.max(0, hops.length - trustedHops)] ?? client.address;
}

export const XForwardedRemoteAddr = definePredicate({
  parameters: { sources: required(list(subnet)), maxTrustedIndex: optional(integer(1), 1) },
  gathers: true,
  create({ sources, maxTrustedIndex }) {
    const includes = membershipOf(sources);
    return { test: (exchange) => includes(forwardedAddress(exchange, maxTrustedIndex)) };
  },
});
