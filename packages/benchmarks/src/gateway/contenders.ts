import { once } from 'node:events';
import { Agent, createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Setup } from './proxy-process.js';

/** Proxies `/api/**`, adds a header each way, and gives its port. Only ours also runs a circuit. */
type Contender = (upstream: string, setup: Setup) => Promise<number>;

const HOST = '127.0.0.1';

export const CONTENDERS: Readonly<Record<string, Contender>> = {
  async 'hystrix-ts'(uri, { routeCount, timeout }) {
    const { createGateway } = await import('hystrix-ts/gateway');
    const { Hystrix } = await import('hystrix-ts/core');
    if (timeout !== undefined)
      Hystrix.configure({
        'hystrix.command.default.execution.isolation.thread.timeoutInMilliseconds': timeout,
      });
    const names = [...Array.from({ length: routeCount - 1 }, (_, index) => `service${index}`), 'api'];
    const gateway = createGateway({
      routes: names.map((name) => ({
        uri,
        predicates: [`Path=/${name}/**`],
        filters: [`Hystrix=${name}`, 'AddRequestHeader=X-From, gateway', 'AddResponseHeader=X-Via, gateway'],
      })),
    });
    return Number(new URL(await gateway.listen(0, HOST)).port);
  },

  async '@fastify/http-proxy'(upstream) {
    const { fastify } = await import('fastify');
    const { default: proxy } = await import('@fastify/http-proxy');
    const app = fastify();
    await app.register(proxy, {
      upstream,
      prefix: '/api',
      rewritePrefix: '/api',
      replyOptions: {
        rewriteRequestHeaders: (_request, headers) => Object.assign(headers, { 'x-from': 'gateway' }),
        rewriteHeaders: (headers) => Object.assign(headers, { 'x-via': 'gateway' }),
      },
    });
    await app.listen({ port: 0, host: HOST });
    return (app.server.address() as AddressInfo).port;
  },

  async 'http-proxy'(target) {
    const { default: httpProxy } = await import('http-proxy');
    const agent = new Agent({ keepAlive: true });
    const proxy = httpProxy.createProxyServer({ target, agent, headers: { 'x-from': 'gateway' } });
    proxy.on('proxyRes', ({ headers }) => (headers['x-via'] = 'gateway'));
    const server = createServer((request, response) => {
      if (request.url!.startsWith('/api/')) proxy.web(request, response, {}, () => response.destroy());
      else response.writeHead(404).end();
    });
    await once(server.listen(0, HOST), 'listening');
    return (server.address() as AddressInfo).port;
  },
};
