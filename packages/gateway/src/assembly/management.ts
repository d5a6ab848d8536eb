import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { HystrixDefinitionException } from '@hystrix-ts/core';
import { hystrixDashboard, hystrixStream, isOwnName, metricsPage } from '@hystrix-ts/monitoring';
import type { Address } from '../loading/addresses.js';
import { listenOn } from './listen.js';

type Page = ((request: IncomingMessage, response: ServerResponse) => void) & { close?(): void };

export interface Management {
  readonly url: string;
  close(): Promise<void>;
}

function plain(status: number, text: string): Page {
  const headers = { 'Content-Type': 'text/plain; charset=utf-8', 'X-Content-Type-Options': 'nosniff' };
  return (_request, response) => void response.writeHead(status, headers).end(`${text}\n`);
}

const NOT_FOUND = plain(404, 'This port serves /hystrix, /hystrix.stream, /metrics and /health.');
const FOREIGN_NAME = plain(403, 'Ask for this port as localhost or by its address, or give it another host.');

/** Without prom-client the other pages still serve. */
function metricsOrReason(warn: (message: string) => void): Page {
  try {
    return metricsPage();
  } catch (error) {
    if (!(error instanceof HystrixDefinitionException)) throw error;
    warn(error.message);
    return plain(501, error.message);
  }
}

export async function serveManagement(
  address: Address,
  isDraining: () => boolean,
  warn: (message: string) => void,
): Promise<Management> {
  const server = createServer();
  const url = await listenOn(server, address, ' for management');
  const isLoopback = /^(::1$|(::ffff:)?127\.)/.test((server.address() as { address: string }).address);

  const [dashboard, stream, metrics] = [hystrixDashboard(), hystrixStream(), metricsOrReason(warn)];
  const health: Page = (_request, response) =>
    void response
      .writeHead(isDraining() ? 503 : 200, { 'Content-Type': 'application/json' })
      .end(JSON.stringify({ status: isDraining() ? 'OUT_OF_SERVICE' : 'UP' }));
  const pages = new Map<string, Page>([
    ['', dashboard],
    ['/hystrix', dashboard],
    ['/hystrix.stream', stream],
    ['/metrics', metrics],
    ['/prometheus', metrics],
    ['/health', health],
  ]);
  server.on('request', (request, response) => {
    // Under /actuator too, where a Spring team's scrapers and probes already look.
    const path = request.url!.split('?', 1)[0]!.replace(/^\/actuator(?=\/.)|\/$/g, '');
    const isForeign = isLoopback && !isOwnName(request.headers.host, address.host);
    (isForeign ? FOREIGN_NAME : (pages.get(path) ?? NOT_FOUND))(request, response);
  });

  return {
    url,
    async close() {
      for (const page of [dashboard, stream, metrics]) page.close?.();
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
