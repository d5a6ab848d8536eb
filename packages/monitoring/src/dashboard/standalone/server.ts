import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, isIP, isIPv6 } from 'node:net';
import { refuse } from '../../serving/refusals.js';
import { Board } from '../board.js';
import { dashboardHandler } from '../handler.js';
import type { InstanceStatus } from '../report.js';
import { Fleet } from './fleet.js';
import type { StreamAddress } from './stream-address.js';

export interface DashboardServerOptions {
  readonly streams: readonly StreamAddress[];
  readonly port: number;
  readonly host: string;
  /** An instance has come up or gone down. */
  readonly onChange: (status: InstanceStatus) => void;
}

export interface DashboardServer {
  readonly url: string;
  readonly isLoopback: boolean;
  close(): Promise<void>;
}

/**
 * Any site can point its own name at 127.0.0.1 and so read a server there. Its requests then carry that name,
 * whereas no site can own an address or `localhost`.
 */
export function isOwnName(header: string | undefined, host: string): boolean {
  const name = (header ?? '')
    .toLowerCase()
    .replace(/:\d*$/, '')
    .replace(/^\[(.*)\]$/, '$1');
  return isIP(name) !== 0 || /^([\w-]+\.)*localhost$/.test(name) || name === host.toLowerCase();
}

/** Serves one dashboard for several streams. Nothing in a request has a say in what it connects to. */
export async function serveDashboard({
  streams,
  port,
  host,
  onChange,
}: DashboardServerOptions): Promise<DashboardServer> {
  const server = createServer().listen(port, host);
  await once(server, 'listening');
  const bound = server.address() as AddressInfo;
  const isLoopback = /^(::1$|(::ffff:)?127\.)/.test(bound.address);

  const fleet = new Fleet(streams, onChange);
  const board = new Board(() => fleet.sample());
  const dashboard = dashboardHandler(board);
  server.on('request', (request, response) => {
    if (isLoopback && !isOwnName(request.headers.host, host)) {
      const reason =
        'Open the dashboard as localhost or by its address. To serve other names, start it with --host.';
      return refuse(response, 403, reason);
    }
    if (request.url?.split('?')[0] !== '/') return refuse(response, 404, 'The dashboard is at /.');
    dashboard(request, response);
  });
  fleet.start();
  const release = board.hold();

  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${bound.port}/`,
    isLoopback,
    async close() {
      release();
      fleet.stop();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
