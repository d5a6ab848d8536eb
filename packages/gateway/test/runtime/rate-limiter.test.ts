import { randomUUID } from 'node:crypto';
import { createClient } from 'redis';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { findServer } from '../../../../scripts/test-programs.js';
import { relayTo } from '../../../config/test/fleet/relay.js';
import { MemoryBuckets } from '../../src/resilience/token-buckets.js';
import { warningsOf } from '../catalogue/route.js';
import { fileWith, startGateway } from '../support/harness.js';
import { gatewayTo } from './gateway.js';
import { call, deadUrl, until, upstreamWith } from './wire.js';

const redisPort = await findServer('Redis');
const redisAt = (port) => `redis://127.0.0.1:${port}`;

/** A request costs 100 seconds of refilling, so none comes back within a test. */
function allowing(requests, args = {}) {
  const limit = { replenishRate: 1, burstCapacity: requests * 100, requestedTokens: 100 };
  return {
    id: randomUUID(),
    filters: [{ name: 'RequestRateLimiter', args: { 'redis-rate-limiter': limit, ...args } }],
  };
}

async function statusesOf(gateway, ...requests) {
  const statuses = [];
  for (const request of requests) statuses.push((await call(gateway, ...[request].flat())).status);
  return statuses;
}

describe.for([
  ['in memory', undefined],
  ['in Redis', redisAt(redisPort)],
])('a bucket %s', ([, redis]) => {
  const test = it.skipIf(redis && !redisPort);

  test('is full at first, and says what is left, also when it refuses', async () => {
    const upstream = await upstreamWith();
    const gateway = await gatewayTo(upstream, { ...allowing(2), redis });
    const replies = [await call(gateway), await call(gateway), await call(gateway)];
    expect(
      replies.map(({ status, headers }) => [status, Math.floor(headers['x-ratelimit-remaining'] / 100)]),
    ).toEqual([
      [200, 1],
      [200, 0],
      [429, 0],
    ]);
    expect(replies[2].headers).toMatchObject({
      'x-ratelimit-replenish-rate': '1',
      'x-ratelimit-burst-capacity': '200',
      'x-ratelimit-requested-tokens': '100',
    });
    expect(upstream.seen).toHaveLength(2);
  });

  test('fills again', async () => {
    const gateway = await gatewayTo(await upstreamWith(), {
      id: randomUUID(),
      filters: ['RequestRateLimiter=10, 2'],
      redis,
    });
    await until(async () => expect((await call(gateway)).status).toBe(429));
    await until(async () => expect((await call(gateway)).status).toBe(200));
  });

  test('of no capacity blocks everything', async () => {
    expect(await statusesOf(await gatewayTo(await upstreamWith(), { ...allowing(0), redis }), '/')).toEqual([
      429,
    ]);
  });

  test('belongs to one key and one limiter', async () => {
    const upstream = await upstreamWith();
    const route = allowing(1, { 'key-resolver': 'query:user' });
    const otherRoutes = [{ ...route, uri: upstream.url }];
    const gateway = await gatewayTo(upstream, { ...route, predicates: ['Path=/a'], otherRoutes, redis });
    const long = 'x'.repeat(5000);
    const paths = ['/a?user=1', '/a?user=2', '/b?user=1', `/a?user=${long}1`, `/a?user=${long}2`];
    expect(await statusesOf(gateway, ...paths)).toEqual(Array(5).fill(200));
    expect(await statusesOf(gateway, '/a?user=%31', ...paths)).toEqual(Array(6).fill(429));
  });
});

describe('keys', () => {
  const as = (key) => ['/', { headers: { 'X-Key': key } }];
  const byKey = async ({ request }) => request.headers.get('x-key');

  it.each([
    ['a header', allowing(1, { keyResolver: 'header:X-Key' }), {}],
    ['a named resolver', allowing(1, { keyResolver: '#{@byKey}' }), { byKey, other: () => 'all' }],
    ['the only resolver', allowing(1), { byKey }],
    [
      "a shortcut's resolver",
      { filters: ['RequestRateLimiter=1, 100, 100, #{@byKey}'] },
      { byKey, other: () => 'all' },
    ],
  ])('come from %s, and none gives 403', async (_name, route, keyResolvers) => {
    const gateway = await gatewayTo(await upstreamWith(), { ...route, extensions: { keyResolvers } });
    expect(await statusesOf(gateway, as('a'), as('b'), as('a'), as(''), '/')).toEqual([
      200, 200, 429, 403, 403,
    ]);
  });

  it.each([
    [{ 'status-code': 'SERVICE_UNAVAILABLE', 'empty-key-status': 401 }, {}, [200, 503, 401]],
    [{ 'deny-empty-key': false }, {}, [200, 429, 200]],
    [{}, { 'filter.request-rate-limiter.empty-key-status-code': 'BAD_REQUEST' }, [200, 429, 400]],
    [{}, { 'filter.request-rate-limiter.deny-empty-key': false }, [200, 429, 200]],
  ])('are refused as %j and %j say', async (args, settings, statuses) => {
    const gateway = await gatewayTo(await upstreamWith(), {
      ...allowing(1, { keyResolver: 'header:X-Key', ...args }),
      settings,
    });
    expect(await statusesOf(gateway, as('a'), as('a'), '/')).toEqual(statuses);
  });

  it("are the client's address, with a warning, for a bean that stayed in Spring", async () => {
    const route = allowing(1, { keyResolver: '#{@ipKeyResolver}' });
    expect(warningsOf(route)).toEqual([expect.stringMatching(/'ipKeyResolver' is not supplied.*address/)]);
    expect(await statusesOf(await gatewayTo(await upstreamWith(), route), as('a'), as('b'))).toEqual([
      200, 429,
    ]);
  });

  it('need a resolver that exists, once some are supplied', async () => {
    const route = {
      filters: ['RequestRateLimiter=10, 20, #{@ipKeyResolver}'],
      extensions: { keyResolvers: { byKey } },
    };
    await expect(gatewayTo(await upstreamWith(), route)).rejects.toThrow(
      /ipKeyResolver.*Built in are 'address'/s,
    );
  });
});

it('tells of the allowance on an error too, under the names that are set', async () => {
  const dead = { url: await deadUrl() };
  const headersWith = async (settings) =>
    (await call(await gatewayTo(dead, { ...allowing(1), settings }))).headers;
  expect(await headersWith({ 'redis-rate-limiter.remaining-header': 'X-Left' })).toMatchObject({
    'x-left': '0',
  });
  expect(
    Object.keys(await headersWith({ 'redis-rate-limiter.include-headers': false })).join(),
  ).not.toContain('ratelimit');
});

describe('memory', () => {
  const limit = { replenishRate: 2, burstCapacity: 3, requestedTokens: 1 };
  function bucketsOnFakeTime() {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => void vi.useRealTimers());
    return new MemoryBuckets();
  }

  it('fills a bucket at its rate, up to its capacity', () => {
    const buckets = bucketsOnFakeTime();
    const admitted = () =>
      Array.from({ length: 9 }, () => buckets.take('a', limit)).filter(({ isAllowed }) => isAllowed).length;
    const after = (milliseconds) => (vi.advanceTimersByTime(milliseconds), admitted());
    expect([0, 250, 250, 1000, 60_000].map(after)).toEqual([3, 0, 1, 2, 3]);
  });

  it('forgets an unused key in a flood of others, but not one in use', () => {
    const buckets = bucketsOnFakeTime();
    buckets.take('unused', limit);
    for (let key = 0; key <= 200_000; key++) {
      buckets.take(String(key), limit);
      if (key % 50_000 === 0) buckets.take('used', limit);
    }
    expect(buckets.take('unused', limit).remaining).toBe(2);
    expect(buckets.take('used', limit).isAllowed).toBe(false);
  });
});

describe.skipIf(!redisPort)('Redis', () => {
  it('lets two gateways together admit what one would, and keeps no key for ever', async () => {
    const upstream = await upstreamWith();
    const route = { ...allowing(15), redis: redisAt(redisPort) };
    const gateways = [await gatewayTo(upstream, route), await gatewayTo(upstream, route)];
    const replies = await Promise.all(Array.from({ length: 60 }, (_, index) => call(gateways[index % 2])));
    expect(replies.filter(({ status }) => status === 429)).toHaveLength(45);
    expect(upstream.seen).toHaveLength(15);

    const client = await createClient({ url: route.redis }).connect();
    onTestFinished(() => client.destroy());
    const seconds = await client.ttl(`hystrix:rate-limit:${route.id}:1:127.0.0.1`);
    expect(seconds > 1400 && seconds <= 1500).toBe(true);
  });

  it.each(['cut', 'silence'])(
    'lets requests pass after a %s, and limits them again once it is back',
    async (fault) => {
      const relay = await relayTo(redisPort);
      const gateway = await gatewayTo(await upstreamWith(), { ...allowing(1), redis: redisAt(relay.port) });
      expect(await statusesOf(gateway, '/', '/')).toEqual([200, 429]);
      relay[fault]();
      for (let count = 0; count < 3; count++)
        expect(await call(gateway)).toMatchObject({
          status: 200,
          headers: { 'x-ratelimit-remaining': '-1' },
        });
      expect(gateway.errors.join()).toContain('Redis at');
      relay.restore();
      await until(async () => expect((await call(gateway)).status).toBe(429));
    },
  );

  it("lets requests pass until the file's Redis first answers", async () => {
    const relay = await relayTo(redisPort);
    relay.cut();
    const file = fileWith(`spring.redis: { host: 127.0.0.1, port: ${relay.port} }`);
    const { send } = await startGateway({ file, routes: [{ uri: 'no://op', ...allowing(1) }] });
    const answer = () =>
      send('/').then(({ status, headers }) => `${status} ${headers['x-ratelimit-remaining']}`);
    expect([await answer(), await answer()]).toEqual(['200 -1', '200 -1']);
    relay.restore();
    await until(async () => expect(await answer()).toMatch(/^429 \d/));
    relay.cut();
    expect(await answer()).toBe('200 -1');
  });

  it('lets requests pass when the script fails, and says so once', async () => {
    const route = { ...allowing(1), redis: redisAt(redisPort) };
    const client = await createClient({ url: route.redis }).connect();
    onTestFinished(() => client.destroy());
    await client.set(`hystrix:rate-limit:${route.id}:1:127.0.0.1`, 'no bucket', { EX: 60 });
    const gateway = await gatewayTo(await upstreamWith(), route);
    expect(await statusesOf(gateway, '/', '/', '/')).toEqual([200, 200, 200]);
    expect(gateway.errors).toEqual([expect.stringContaining('WRONGTYPE')]);
  });
});
