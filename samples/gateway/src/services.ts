import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Service {
  readonly url: string;
  stop(): void;
}

async function start(port: number, listener: RequestListener): Promise<Service> {
  const server = createServer(listener).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    stop: () => server.close().closeAllConnections(),
  };
}

/** Says which instance it is, and which path reached it. */
export function startProducts(instance: string, port = 0): Promise<Service> {
  return start(port, ({ url: path }, response) => {
    response.setHeader('Content-Type', 'application/json').end(JSON.stringify({ instance, path }));
  });
}

/** Never answers. */
export function startReviews(port = 0): Promise<Service> {
  return start(port, () => {});
}
