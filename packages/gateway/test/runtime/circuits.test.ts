import { Hystrix } from 'hystrix-ts/core';
import { describe, expect, it } from 'vitest';
import { eventsOfCalls, gatewayTo } from './gateway.js';
import { begin, bytesOf, call, deadUrl, echo, headInTime, until, upstreamWith } from './wire.js';

const TIMEOUT = 'execution.isolation.thread.timeoutInMilliseconds';
const configure = (name, value) => Hystrix.configure({ [`hystrix.command.shop.${name}`]: value });
const circuit = (args = {}, name = 'CircuitBreaker') => ({ name, args: { name: 'shop', ...args } });
const answering = (status) =>
  upstreamWith((_request, response) => response.writeHead(status).end('upstream'));

/** A gateway whose circuit falls back to an upstream that echoes the body. */
async function withFallback(upstream, args = {}, filter = 'CircuitBreaker') {
  const spare = await upstreamWith(echo);
  const gateway = await gatewayTo(upstream, {
    predicates: ['Path=/shop/{item}'],
    filters: [circuit({ fallbackUri: 'forward:/spare', ...args }, filter), 'AddRequestHeader=X-Inner, 1'],
    otherRoutes: [{ uri: spare.url, predicates: ['Path=/spare/**'], filters: ['FallbackHeaders'] }],
  });
  return { gateway, spare };
}

it('times the head, and not the download', async () => {
  let download;
  const upstream = await upstreamWith(
    ({ url }, response) => url === '/late' || (download = response).write('a'),
  );
  const gateway = await gatewayTo(upstream, { filters: ['Hystrix=shop'] });
  const calls = eventsOfCalls();
  configure(TIMEOUT, 100);
  const response = await headInTime(gateway);
  expect((await call(gateway, '/late')).status).toBe(504);
  await until(() => expect(upstream.sockets.size).toBe(1));
  download.end('b');
  expect(String(await bytesOf(response))).toBe('ab');
  expect(calls.slice(-2)).toEqual(['SUCCESS', 'TIMEOUT,FALLBACK_MISSING']);
});

it('counts no failure, and seeks no fallback, for a client that leaves', async () => {
  const upstream = await upstreamWith(() => {});
  const { gateway, spare } = await withFallback(upstream);
  const calls = eventsOfCalls();
  const request = begin(gateway, '/shop/1').end();
  await until(() => expect(upstream.seen).toHaveLength(1));
  request.destroy();
  await until(() => expect(calls).toEqual(['CANCELLED']));
  expect([spare.seen, gateway.errors]).toEqual([[], []]);
});

it("counts no failure for a client's bad request", async () => {
  const filters = [circuit(), 'RequestSize=1'];
  const gateway = await gatewayTo(await upstreamWith(echo), { filters });
  const calls = eventsOfCalls();
  const chunked = { method: 'POST', headers: { 'Transfer-Encoding': 'chunked' }, body: 'too long' };
  expect((await call(gateway, '/', chunked)).status).toBe(413);
  expect(calls).toEqual(['BAD_REQUEST']);
});

it('answers 503 past the limit of requests that wait for a head', async () => {
  const upstream = await upstreamWith(() => {});
  const gateway = await gatewayTo(upstream, { filters: [circuit()] });
  configure('execution.isolation.semaphore.maxConcurrentRequests', 1);
  begin(gateway, '/').end();
  await until(() => expect(upstream.seen).toHaveLength(1));
  expect((await call(gateway)).status).toBe(503);
});

it("takes its route's id where it has no name", async () => {
  await call(await gatewayTo(await upstreamWith(), { id: 'orders', filters: ['CircuitBreaker'] }));
  expect(Hystrix.commands().map(({ commandKey }) => commandKey)).toEqual(['orders']);
});

it.each([
  [false, { status: 500 }],
  [true, { status: 503, body: 'upstream' }],
])(
  'fails on a listed status; with resumeWithoutError=%s the client gets %j',
  async (resumeWithoutError, reply) => {
    const gateway = await gatewayTo(await answering(503), {
      filters: [circuit({ statusCodes: [503], resumeWithoutError })],
    });
    const calls = eventsOfCalls();
    expect(await call(gateway)).toMatchObject(reply);
    expect(calls).toEqual(['FAILURE,FALLBACK_MISSING']);
  },
);

describe('a fallback', () => {
  const readsThenFails = () =>
    upstreamWith((request, response) => request.resume().on('end', () => response.writeHead(500).end()));

  it.each([
    [1024, 1024],
    [1025, 0],
  ])('under a cap of 1KB gets, of %i bytes that the upstream has read, %i', async (sent, kept) => {
    const { gateway } = await withFallback(await readsThenFails(), {
      statusCodes: 500,
      maxBufferSize: '1KB',
    });
    const reply = await call(gateway, '/shop/1', { method: 'POST', body: 'x'.repeat(sent) });
    expect([reply.status, reply.body.length]).toEqual([200, kept]);
  });

  it('gets a body of any size that no upstream has read', async () => {
    const { gateway } = await withFallback({ url: await deadUrl() }, { maxBufferSize: 1 });
    const body = 'x'.repeat(300_000);
    expect((await call(gateway, '/shop/1', { method: 'POST', body })).body).toBe(body);
  });

  it('gets the whole of a body that is still coming', async () => {
    const { gateway, spare } = await withFallback(await answering(500), { statusCodes: 500 });
    const request = begin(gateway, '/shop/1', { method: 'POST' });
    request.write('first ');
    await until(() => expect(spare.seen).toHaveLength(1));
    expect(String(await bytesOf(await request.end('second').head))).toBe('first second');
  });

  it('gets the request as the circuit got it, at a path with variables', async () => {
    const { gateway, spare } = await withFallback(
      { url: await deadUrl() },
      { fallbackUri: 'forward:/spare/{item}' },
    );
    await call(gateway, '/shop/a%20b%3Fc?d=1');
    expect(spare.seen[0].url).toBe('/spare/a%20b%3Fc?d=1');
    expect(spare.seen[0].headers['x-inner']).toBeUndefined();
  });

  it('that leads back to its own route ends in an error', async () => {
    const upstream = await answering(500);
    const gateway = await gatewayTo(upstream, {
      filters: [circuit({ fallbackUri: 'forward:/again', statusCodes: 500 })],
    });
    expect((await call(gateway)).status).toBe(500);
    expect(upstream.seen).toHaveLength(11);
    expect(gateway.errors).toEqual([expect.stringContaining('leads back to its own route')]);
  });

  it('must be a path', async () => {
    const filters = [circuit({ fallbackUri: 'http://127.0.0.1/spare' })];
    await expect(gatewayTo(await upstreamWith(), { filters })).rejects.toThrow("such as 'forward:/fallback'");
  });
});

describe('FallbackHeaders', () => {
  const dead = async () => ({ url: await deadUrl() });
  const silent = () => upstreamWith(() => {});
  const open = ['circuitBreaker.forceOpen', true];

  it.each([
    [
      'CircuitBreaker',
      dead,
      [],
      'AbstractChannel$AnnotatedConnectException',
      'java.net.ConnectException',
      'ECONNREFUSED',
    ],
    [
      'CircuitBreaker',
      () => upstreamWith(({ socket }) => socket.destroy()),
      [],
      'PrematureCloseException',
      '',
      'closed',
    ],
    ['CircuitBreaker', () => answering(502), [], '$CircuitBreakerStatusCodeException', '', '502 BAD_GATEWAY'],
    ['CircuitBreaker', silent, open, 'CallNotPermittedException', '', "CircuitBreaker 'shop' is OPEN"],
    ['CircuitBreaker', silent, [TIMEOUT, 20], 'java.util.concurrent.TimeoutException', '', 'timed out'],
    ['Hystrix', silent, open, 'java.lang.RuntimeException', '', 'short-circuited and is OPEN'],
    ['Hystrix', silent, [TIMEOUT, 20], 'HystrixTimeoutException', '', 'timed out'],
  ])("gives Java's name to failure %# of a %s", async (filter, start, setting, type, rootType, message) => {
    const { gateway, spare } = await withFallback(await start(), { statusCodes: 502 }, filter);
    if (setting.length > 0) configure(...setting);
    await call(gateway, '/shop/1');
    expect(spare.seen[0].headers).toMatchObject({
      'execution-exception-type': expect.stringContaining(type),
      'execution-exception-message': expect.stringContaining(message),
      'root-cause-exception-type': expect.stringContaining(rootType || type),
      'root-cause-exception-message': expect.stringContaining(message),
    });
  });

  it("makes a header of any filter's error", async () => {
    class StockError extends Error {}
    const Fail = () => () => Promise.reject(new StockError('在庫\r\nX-Admin: 1'));
    const spare = await upstreamWith();
    const gateway = await gatewayTo(spare, {
      predicates: ['Path=/shop'],
      filters: [circuit({ fallbackUri: 'forward:/spare' }), 'Fail'],
      otherRoutes: [{ uri: spare.url, filters: ['FallbackHeaders'] }],
      extensions: { filters: { Fail } },
    });
    await call(gateway, '/shop');
    expect(spare.seen[0].headers).toMatchObject({
      'execution-exception-type': 'StockError',
      'execution-exception-message': '?? X-Admin: 1',
    });
  });
});
