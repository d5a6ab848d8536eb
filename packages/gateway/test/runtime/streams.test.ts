import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { respond } from 'hystrix-ts/gateway';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { gatewayTo } from './gateway.js';
import {
  begin,
  bytesOf,
  call,
  echo,
  rawClient,
  rawUpstream,
  until,
  upstreamWith,
  writeUntilBlocked,
} from './wire.js';

const MB = 2 ** 20;
const hash = (bytes) => createHash('sha256').update(bytes).digest('hex');
const wrapping = {
  filters: {
    Shout: () => async (_exchange, next) => {
      const response = await next();
      const { body } = response;
      response.body = (async function* () {
        for await (const chunk of body) yield Buffer.from(String(chunk).toUpperCase());
        yield Buffer.from('!');
      })();
      return response;
    },
  },
};

describe('bodies', () => {
  it.each([
    ['a length', { 'Content-Length': 3 * MB }],
    ['chunks', { 'Transfer-Encoding': 'chunked' }],
  ])('pass unchanged both ways at once, with %s', async (_name, headers) => {
    const gateway = await gatewayTo(await upstreamWith((request, response) => request.pipe(response)));
    const body = randomBytes(3 * MB);
    const request = begin(gateway, '/', { method: 'PUT', headers });
    request.write(body.subarray(0, 10));
    const response = await request.head;
    request.end(body.subarray(10));
    expect(hash(await bytesOf(response))).toBe(hash(body));
  });

  it.each([[[]], [['Shout']]])('come down no faster than the client reads, through %j', async (filters) => {
    let written;
    const upstream = await upstreamWith(async (_request, response) => {
      written = await writeUntilBlocked(response, 200 * MB);
      response.end();
    });
    const gateway = await gatewayTo(upstream, { filters, extensions: wrapping });
    const response = await begin(gateway, '/').end().head;
    await until(() => expect(written).toBeDefined());
    expect(written).toBeLessThan(100 * MB);
    expect((await bytesOf(response)).length).toBe(written + filters.length);
  });

  it('go up no faster than the upstream reads, even where a retry keeps their start', async () => {
    let read;
    const upstream = await upstreamWith((request, response) => {
      read = async () => response.end(String((await bytesOf(request)).length));
    });
    const gateway = await gatewayTo(upstream, { filters: ['Retry=1,BAD_GATEWAY,POST'] });
    const request = begin(gateway, '/', { method: 'POST' });
    const written = await writeUntilBlocked(request, 200 * MB);
    expect(written).toBeLessThan(100 * MB);
    await until(() => expect(read).toBeDefined());
    void read();
    expect(String(await bytesOf(await request.end().head))).toBe(String(written));
  });

  it('lose the length that the upstream named when a filter streams another', async () => {
    const gateway = await gatewayTo(await upstreamWith(), { filters: ['Shout'], extensions: wrapping });
    expect((await call(gateway)).body).toBe('OK!');
  });

  it.each(['request', 'response'])('are not sent empty after a filter has read the %s', async (side) => {
    const Peek = () => async (exchange, next) => {
      const response = side === 'response' ? await next() : undefined;
      for await (const chunk of (response ?? exchange.request).body) void chunk;
      return response ?? next();
    };
    const gateway = await gatewayTo(await upstreamWith(echo), {
      filters: ['Peek'],
      extensions: { filters: { Peek } },
    });
    expect((await call(gateway, '/', { method: 'POST', body: 'a' })).status).toBe(500);
    expect(gateway.errors.join()).toContain('has been read already');
  });
});

it('passes the head of an event stream at once, and each event as it comes', async () => {
  let events;
  const upstream = await upstreamWith((_request, response) => {
    (events = response).writeHead(200, { 'Content-Type': 'text/event-stream' }).flushHeaders();
  });
  const response = await begin(await gatewayTo(upstream), '/').end().head;
  for (const event of ['data: 1\n\n', 'data: 2\n\n']) {
    events.write(event);
    expect(String(await once(response, 'data'))).toBe(event);
  }
});

describe('a client that leaves ends the upstream request', () => {
  it.each([
    ['before the head', (request) => request.end(), () => {}],
    ['during its upload', (request) => request.write('a'), () => {}],
    ['during the download', (request) => request.end().head, (response) => response.write('a')],
  ])('%s', async (_name, start, answer) => {
    const upstream = await upstreamWith((_request, response) => answer(response));
    const gateway = await gatewayTo(upstream);
    const request = begin(gateway, '/', { method: 'POST' });
    await start(request);
    await until(() => expect(upstream.seen).toHaveLength(1));
    request.destroy();
    await until(() => expect(upstream.sockets.size).toBe(0));
    expect(gateway.errors).toEqual([]);
  });
});

it.each(['GET', 'HEAD'])("closes a filter's own stream when the client of a %s has left", async (method) => {
  const stream = new PassThrough();
  const gateway = await gatewayTo({ url: 'no://op' }, { filters: [() => respond(200, {}, stream)] });
  const request = begin(gateway, '/', { method }).end();
  await request.head;
  request.destroy();
  await until(() => expect(stream.closed).toBe(true));
  expect(gateway.errors).toEqual([]);
});

describe('an upstream that dies in its body', () => {
  const CHUNKED = 'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\nhalf\r\n';

  it.each([
    ['a length', 'HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf', []],
    [
      'a length and a closing connection',
      'HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 9\r\n\r\nhalf',
      [],
    ],
    ['chunks', CHUNKED, []],
    ['chunks that a filter reads', CHUNKED, ['Shout']],
  ])('breaks the response, with %s', async (_name, start, filters) => {
    const upstream = await rawUpstream((socket) => socket.end(start));
    const gateway = await gatewayTo(upstream, { filters, extensions: wrapping });
    const response = await begin(gateway, '/').end().head;
    await expect(bytesOf(response)).rejects.toThrow('aborted');
    expect(gateway.errors.join()).toContain('The upstream failed');
  });

  it('resets an HTTP/1.0 client, to whom a close would mean the end', async () => {
    const upstream = await rawUpstream((socket) => socket.write(CHUNKED));
    const client = rawClient(await gatewayTo(upstream), 'GET / HTTP/1.0\r\n\r\n');
    await until(() => expect(client.text).toContain('half'));
    for (const socket of upstream.sockets) socket.destroy();
    await client.closed;
    expect(client.error).toMatchObject({ code: 'ECONNRESET' });
  });
});

it('passes an answer that comes during the upload, and then serves the same connection again', async () => {
  const upstream = await upstreamWith((request, response) =>
    response.writeHead(request.method === 'PUT' ? 413 : 200).end(`to ${request.method}`),
  );
  const head = `PUT / HTTP/1.1\r\nHost: a\r\nContent-Length: ${MB + 1}\r\n\r\n`;
  const client = rawClient(await gatewayTo(upstream), `${head}a`);
  await until(() => expect(client.text).toMatch(/^HTTP\/1.1 413.*to PUT/s));
  client.socket.write(`${'a'.repeat(MB)}GET / HTTP/1.1\r\nHost: a\r\n\r\n`);
  await until(() => expect(client.text).toMatch(/HTTP\/1.1 200.*to GET/s));
});

it('passes the answer of an upstream that hangs up on an upload', async () => {
  let answered;
  const hasAnswered = new Promise((resolve) => (answered = resolve));
  const upstream = await rawUpstream((socket) => {
    socket.write('HTTP/1.1 413 Content Too Large\r\nContent-Length: 2\r\n\r\nno');
    socket.resetAndDestroy();
    answered();
  });
  // The second piece is written before the gateway has had a turn to read.
  async function* body() {
    yield Buffer.from('first');
    await hasAnswered;
    yield Buffer.from('second');
  }
  const upload = (exchange, next) => ((exchange.request.body = body()), next());
  const gateway = await gatewayTo(upstream, { filters: [upload] });
  expect(
    await call(gateway, '/', { method: 'POST', headers: { 'Transfer-Encoding': 'chunked' } }),
  ).toMatchObject({ status: 413, body: 'no' });
});

it('answers 408 to a client whose upload stands still for a minute', async () => {
  const upstream = await upstreamWith(echo);
  const gateway = await gatewayTo(upstream);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const request = begin(gateway, '/', { method: 'POST' });
  request.write('a');
  await once(upstream.server, 'request');
  vi.advanceTimersByTime(60_000);
  expect((await request.head).statusCode).toBe(408);
  await until(() => expect(upstream.sockets.size).toBe(0));
});

describe('Expect: 100-continue', () => {
  const head = (path) =>
    `PUT ${path} HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: 5\r\n\r\n`;

  it('invites the body once, when an upstream is there to take it', async () => {
    const upstream = await upstreamWith(echo);
    const client = rawClient(await gatewayTo(upstream), head('/'));
    await until(() => expect(client.text).toBe('HTTP/1.1 100 Continue\r\n\r\n'));
    client.socket.write('hello');
    await until(() => expect(client.text).toMatch(/^HTTP\/1.1 100 Continue\s+HTTP\/1.1 200.*hello$/s));
    expect(upstream.seen[0].headers.expect).toBeUndefined();
  });

  it('spares the client the upload of a request that is refused', async () => {
    const gateway = await gatewayTo(await upstreamWith(), { predicates: ['Path=/a'] });
    expect(await rawClient(gateway, head('/b')).closed).toMatch(/^HTTP\/1.1 404/);
  });
});
