// The middleware knows nothing of decorators. The NestJS tests run the same contract with legacy ones.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect, createServer as createHttp2Server } from 'node:http2';
import { text } from 'node:stream/consumers';
import Fastify from 'fastify';
import { HystrixRequestContext } from 'hystrix-ts';
import { hystrixContext as forExpress } from 'hystrix-ts/express';
import { hystrixContext as forFastify } from 'hystrix-ts/fastify';
import { hystrixContext as forKoa } from 'hystrix-ts/koa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { open } from './support/client.js';
import { contract } from './support/contract.js';
import { SERVERS } from './support/servers.js';

describe.each(Object.entries(SERVERS))('%s', (_, makeServer) => contract(makeServer));

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}

it('opens no context for a client that left during an earlier middleware', async () => {
  const server = createServer();
  const { request, answer } = open(await listen(server), '/');
  answer.catch(() => {});
  request.end();
  const [incoming, response] = await once(server, 'request');
  request.destroy();
  await once(response, 'close');
  expect(forExpress(incoming, response, () => HystrixRequestContext.current() ?? 'none')).toBe('none');
});

it('gives each stream of an HTTP/2 session its own context', async () => {
  const contexts = new Set();
  const server = createHttp2Server((request, response) =>
    forExpress(request, response, () =>
      request
        .resume()
        .on('end', () => response.end(String(contexts.add(HystrixRequestContext.current()).size))),
    ),
  );
  const session = connect(`http://127.0.0.1:${await listen(server)}`);
  await Promise.all([1, 2].map(() => text(session.request({ ':method': 'POST' }).end('body'))));
  await new Promise((closed) => session.close(closed as () => void));
  expect([...contexts]).toMatchObject([{ log: [] }, { log: [] }]);
});

it("enters the context again after a Fastify hook that calls back from a stranger's, under inject()", async () => {
  const contexts: unknown[] = [];
  const note = () => contexts.push(HystrixRequestContext.current());
  const app = await Fastify().register(forFastify);
  app.addHook('onRequest', (_request, _reply, done) => void (note(), HystrixRequestContext.run(done)));
  app.get('/', async () => note());
  await app.inject('/');
  expect(contexts[0]).toMatchObject({ isOpen: false });
  expect(contexts[1]).toBe(contexts[0]);
});

it.each([
  ['express', forExpress],
  ['fastify', forFastify],
  ['koa', forKoa],
])("hystrix-ts/%s refuses options and another framework's arguments", (entry, middleware: any) => {
  const message = `hystrixContext from hystrix-ts/${entry} takes no options`;
  expect(() => middleware({ cache: true })).toThrow(message);
  expect(() => middleware({}, {}, () => {})).toThrow(message);
});
