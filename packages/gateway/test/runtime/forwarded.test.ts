import { expect, it } from 'vitest';
import { gatewayTo } from './gateway.js';
import { call, upstreamWith } from './wire.js';

const TRUSTED = { 'trusted-proxies': '127\\.0\\.0\\.1|10\\..*' };
const CLAIMS = {
  'X-Forwarded-For': '10.0.0.1',
  'X-Forwarded-Proto': 'https',
  Forwarded: 'for=10.0.0.1;proto=https',
};

async function forwardedAfter(settings, headers = {}, filters = [], path = '/api/users/') {
  const upstream = await upstreamWith();
  await call(await gatewayTo(upstream, { settings, filters }), path, {
    headers: { Host: 'shop.example', ...headers },
  });
  return Object.fromEntries(
    Object.entries(upstream.seen[0].headers).filter(([name]) => name.includes('forwarded')),
  );
}

it.each([[{}], [{ 'trusted-proxies': '127\\.0\\.0' }]])(
  'adds none and drops all with %j',
  async (settings) => {
    expect(await forwardedAfter(settings, { ...CLAIMS, 'x-forwarded-user': 'root' })).toEqual({});
  },
);

it("goes on from a trusted peer's headers", async () => {
  expect(await forwardedAfter(TRUSTED, CLAIMS, ['StripPrefix=1'])).toEqual({
    forwarded: expect.stringMatching(
      /^for=10.0.0.1;proto=https, proto=http;host=shop.example;for="127.0.0.1:\d+"$/,
    ),
    'x-forwarded-for': '10.0.0.1,127.0.0.1',
    'x-forwarded-proto': 'https,http',
    'x-forwarded-prefix': '/api',
    'x-forwarded-port': '80',
    'x-forwarded-host': 'shop.example',
  });
});

it('leaves out earlier addresses that are not trusted', async () => {
  const headers = await forwardedAfter(TRUSTED, {
    'X-Forwarded-For': '192.0.2.1',
    Forwarded: 'for=192.0.2.1, proto=https',
  });
  expect(headers).toMatchObject({
    'x-forwarded-for': '127.0.0.1',
    forwarded: expect.stringMatching(/^proto=http;[^,]+$/),
  });
});

it('keeps a Host from adding a parameter', async () => {
  const { forwarded } = await forwardedAfter(TRUSTED, { Host: 'a";for=10.0.0.1' });
  expect(forwarded).toContain('host="a\\";for=10.0.0.1";for=');
});

it.each([
  [['StripPrefix=2'], '/api/users'],
  [['PrefixPath=/v2'], undefined],
  [['SetPath=/people'], undefined],
])('names the prefix that %j cut: %s', async (filters, prefix) => {
  expect((await forwardedAfter(TRUSTED, {}, filters))['x-forwarded-prefix']).toBe(prefix);
});

it('obeys the switches', async () => {
  const switches = {
    'forwarded.enabled': false,
    'x-forwarded.port-enabled': false,
    'x-forwarded.proto-append': false,
  };
  expect(await forwardedAfter({ ...TRUSTED, ...switches }, CLAIMS)).toEqual({
    'x-forwarded-for': '10.0.0.1,127.0.0.1',
    'x-forwarded-proto': 'http',
    'x-forwarded-host': 'shop.example',
  });
  expect(Object.keys(await forwardedAfter({ ...TRUSTED, 'x-forwarded.enabled': false }, CLAIMS))).toEqual([
    'forwarded',
  ]);
});
