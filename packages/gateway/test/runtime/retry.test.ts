import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { gatewayTo } from './gateway.js';
import { begin, bytesOf, call, until, upstreamWith } from './wire.js';

// The waits are noted, and only those of an hour are really waited.
vi.mock('node:timers/promises', async (original) => {
  const timers: any = await original();
  const setTimeout = vi.fn((delay, ...rest) => timers.setTimeout(delay < 3_600_000 ? 0 : delay, ...rest));
  return { ...timers, setTimeout };
});

const retry = (args) => ({ filters: [{ name: 'Retry', args }] });
const failing = () => upstreamWith((_request, response) => response.writeHead(500).end('no'));

async function waitsWith(route) {
  const gateway = await gatewayTo(await failing(), route);
  vi.mocked(sleep).mockClear();
  expect(await call(gateway)).toMatchObject({ status: 500, body: 'no' });
  return vi.mocked(sleep).mock.calls.map(([delay]) => delay);
}

it.each([
  [retry({}), []],
  [retry({ backoff: { factor: 3 } }), [5, 15, 45]],
  [retry({ retries: 4, backoff: { firstBackoff: '10ms', maxBackoff: '50ms' } }), [10, 20, 40, 50]],
  [{ filters: ['Retry=3,BAD_GATEWAY,GET,1s,1m,4,false'] }, [1000, 4000, 16_000]],
  [retry({ retries: 9, backoff: { firstBackoff: '1m' }, timeout: '3m' }), [60_000, 120_000]],
])('with %j waits %j', async (route, waits) => {
  expect(await waitsWith(route)).toEqual(waits);
});

it('spreads its waits by the jitter, within the bounds', async () => {
  const backoff = { firstBackoff: 100, maxBackoff: 1000, factor: 10 };
  const [first, ...others] = await waitsWith(retry({ retries: 30, backoff, jitter: { randomFactor: 0.5 } }));
  expect(first >= 100 && first <= 150).toBe(true);
  expect(others.every((wait) => wait >= 500 && wait <= 1000)).toBe(true);
  expect(new Set(others).size).toBeGreaterThan(1);
});

it('stops waiting when the client leaves', async () => {
  const upstream = await failing();
  const gateway = await gatewayTo(upstream, retry({ backoff: { firstBackoff: '1h' } }));
  vi.mocked(sleep).mockClear();
  const request = begin(gateway, '/').end();
  await until(() => expect(sleep).toHaveBeenCalled());
  request.destroy();
  await expect(vi.mocked(sleep).mock.results[0].value).rejects.toThrow('aborted');
  expect([upstream.seen.length, gateway.errors]).toEqual([1, []]);
});

it.each([
  [undefined, 3],
  ['reactor.netty.http.client.PrematureCloseException', 3],
  ['java.lang.Exception', 3],
  ['UND_ERR_SOCKET', 3],
  ['java.net.ConnectException, java.util.concurrent.TimeoutException', 1],
  ['', 1],
])('with exceptions %j tries an upstream that hangs up %i times', async (exceptions, calls) => {
  const upstream = await upstreamWith(({ socket }) => socket.destroy());
  expect((await call(await gatewayTo(upstream, retry({ retries: 2, exceptions })))).status).toBe(500);
  expect(upstream.seen).toHaveLength(calls);
});

it.each([
  [100_000, 2],
  [100_001, 1],
])('under a cap of 100,000 bytes sends a body of %i, %i times', async (length, times) => {
  const bodies = [];
  const upstream = await upstreamWith(async (request, response) => {
    bodies.push(String(await bytesOf(request)));
    response.writeHead(503).end('busy');
  });
  const gateway = await gatewayTo(upstream, retry({ retries: 1, methods: 'post', maxBufferSize: 100_000 }));
  const body = '0123456789'.repeat(10_001).slice(0, length);
  expect(await call(gateway, '/', { method: 'POST', body })).toMatchObject({ status: 503, body: 'busy' });
  expect(bodies).toEqual(Array(times).fill(body));
});

it('runs the later filters afresh for each attempt, and hangs up on the one before', async () => {
  const upstream = await upstreamWith((_request, response, count) =>
    count === 1 ? response.writeHead(500).write('endless') : response.end('ok'),
  );
  const filters = ['Retry=1', 'StripPrefix=1', 'PrefixPath=/v2', 'AddRequestHeader=X-A, 1'];
  expect((await call(await gatewayTo(upstream, { filters }), '/api/a/b')).body).toBe('ok');
  expect(upstream.seen.map(({ url, headers }) => [url, headers['x-a']])).toEqual(
    Array(2).fill(['/v2/a/b', '1']),
  );
  await until(() => expect(upstream.seen[0].socket.destroyed).toBe(true));
});
