import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { hystrixDashboard } from 'hystrix-ts/dashboard';
import { hystrixStream } from 'hystrix-ts/stream';
import { openShop } from '../shop.js';
import { runDay } from './day.js';

const [dashboard, stream] = [hystrixDashboard(), hystrixStream()];
const server = createServer((request, response) =>
  request.url?.startsWith('/hystrix.stream') ? stream(request, response) : dashboard(request, response),
);

const listen = (port: number): Promise<unknown> => once(server.listen(port, '127.0.0.1'), 'listening');
await listen(Number(process.env.PORT ?? 7979)).catch((error: NodeJS.ErrnoException) => {
  if (error.code !== 'EADDRINUSE') throw error;
  return listen(0);
});

const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
console.log(
  `The dashboard is at ${url}\nIts metrics stream is at ${url}hystrix.stream\nCtrl+C ends the demo.\n`,
);

const shop = await openShop();
for (;;) await runDay(shop);
