import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { eventsOfCalls, gatewayTo } from './gateway.js';
import { begin, bytesOf, call, echo, until, upstreamWith, writeUntilBlocked } from './wire.js';

/** As long as the timeout that `gatewayTo` gives a circuit. */
const LIMIT = 20_000;

async function passOn(exchange, next) {
  const { body } = exchange.request;
  exchange.request.body = (async function* () {
    yield* body;
  })();
  return next();
}

/** An upload on fake time, whose first byte the upstream has. */
async function upload(route) {
  const upstream = await upstreamWith(() => {});
  const gateway = await gatewayTo(upstream, route);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'Date', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const request = begin(gateway, '/', { method: 'POST' });
  request.write('a');
  const [incoming, response] = await once(upstream.server, 'request');
  return { request, incoming: incoming.on('error', () => {}), response };
}

describe.each([
  ['a circuit', { filters: ['Hystrix=shop'] }],
  ["a circuit behind a filter's own stream", { filters: [passOn, 'Hystrix=shop'] }],
  ['response-timeout', { metadata: { responseTimeout: LIMIT } }],
])('%s', (_name, route) => {
  it('does not time a slow client, and gives the upstream all its time after that', async () => {
    const { request, incoming, response } = await upload(route);
    vi.advanceTimersByTime(2.5 * LIMIT);
    request.end('b');
    const body = await bytesOf(incoming);
    vi.advanceTimersByTime(LIMIT - 1);
    response.end(body);
    expect(String(await bytesOf(await request.head))).toBe('ab');
  });

  it('times an upstream that has the whole body and never answers', async () => {
    const { request, incoming } = await upload(route);
    vi.advanceTimersByTime(1.5 * LIMIT);
    request.end();
    await bytesOf(incoming);
    vi.advanceTimersByTime(LIMIT);
    expect((await request.head).statusCode).toBe(504);
  });

  it('times an upstream that stops reading', async () => {
    const { request } = await upload(route);
    let status;
    void request.head.then(({ statusCode }) => (status = statusCode));
    while (status === undefined) {
      await writeUntilBlocked(request, 2 ** 24);
      vi.advanceTimersByTime(LIMIT);
    }
    expect(status).toBe(504);
  });
});

it.each([
  ['leaves', (request) => request.destroy(), 'CANCELLED'],
  ['sends too much', (request) => request.write('too long'), 'BAD_REQUEST'],
  ['stalls', () => vi.advanceTimersByTime(LIMIT), 'BAD_REQUEST'],
])('counts no failure for a slow client that then %s', async (_name, act, event) => {
  const calls = eventsOfCalls();
  const { request } = await upload({
    filters: ['Hystrix=shop', 'Retry=1,BAD_GATEWAY,POST', 'RequestSize=5'],
  });
  vi.advanceTimersByTime(2 * LIMIT);
  act(request);
  await until(() => expect(calls).toEqual([event]));
});

it('survives the close of a kept connection while the first byte of the body is awaited', async () => {
  const upstream = await upstreamWith(echo);
  const gateway = await gatewayTo(upstream);
  await call(gateway);
  const headers = { Expect: '100-continue', 'Content-Length': 4 };
  const request = begin(gateway, '/', { method: 'POST', headers });
  await once(request, 'continue');
  for (const socket of upstream.sockets) socket.destroy();
  await Promise.race([once(upstream.server, 'connection'), request.head]);
  expect(String(await bytesOf(await request.end('late').head))).toBe('late');
});
