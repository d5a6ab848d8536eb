import { expect, it } from 'vitest';
import { gatewayTo } from './gateway.js';
import { call, deadUrl, upstreamWith } from './wire.js';

const ORIGIN = 'https://app.example';
const RULE = { allowedOrigins: ORIGIN, allowedMethods: ['GET', 'PUT'], allowedHeaders: ['X-Token'] };

const withRules = (rules) => ({ settings: { globalcors: { 'cors-configurations': rules } } });
const everywhere = (rule) => withRules({ '/**': rule });
const from = (Origin, method = 'GET') => ({ method, headers: { Origin } });
const preflight = (method, headers = {}) => ({
  method: 'OPTIONS',
  headers: { Origin: ORIGIN, 'Access-Control-Request-Method': method, ...headers },
});
const grantsOf = ({ headers }) =>
  Object.fromEntries(
    Object.entries(headers)
      .filter(([name]) => name.startsWith('access-control-'))
      .map(([name, value]) => [name.replace('access-control-', ''), value]),
  );

it('answers a preflight itself, even where the route takes no OPTIONS', async () => {
  const upstream = await upstreamWith();
  const rule = {
    ...RULE,
    allowCredentials: true,
    exposedHeaders: 'X-A, X-B',
    maxAge: 600,
    allowPrivateNetwork: true,
  };
  const gateway = await gatewayTo(upstream, { ...everywhere(rule), predicates: ['Method=PUT'] });
  const asked = {
    'Access-Control-Request-Headers': 'x-token, x-other',
    'Access-Control-Request-Private-Network': 'true',
  };
  const reply = await call(gateway, '/', preflight('PUT', asked));
  expect(reply.status).toBe(200);
  expect(grantsOf(reply)).toEqual({
    'allow-origin': ORIGIN,
    'allow-methods': 'GET,PUT',
    'allow-headers': 'x-token',
    'expose-headers': 'X-A, X-B',
    'allow-credentials': 'true',
    'allow-private-network': 'true',
    'max-age': '600',
  });
  expect(upstream.seen).toEqual([]);
});

it('refuses another origin, method or header with 403', async () => {
  const upstream = await upstreamWith();
  const gateway = await gatewayTo(upstream, everywhere(RULE));
  for (const request of [
    from('https://app.example.org'),
    from('null'),
    from(ORIGIN, 'DELETE'),
    preflight('DELETE'),
    preflight('PUT', { 'Access-Control-Request-Headers': 'x-other' }),
  ]) {
    const reply = await call(gateway, '/', request);
    expect([reply.status, grantsOf(reply)]).toEqual([403, {}]);
  }
  expect(upstream.seen).toEqual([]);
});

it('allows GET and HEAD where no method is named', async () => {
  const gateway = await gatewayTo(await upstreamWith(), everywhere({ allowedOrigins: '*' }));
  expect(grantsOf(await call(gateway, '/', preflight('GET')))).toEqual({
    'allow-origin': '*',
    'allow-methods': 'GET,HEAD',
  });
  expect((await call(gateway, '/', from(ORIGIN, 'POST'))).status).toBe(403);
});

it('lets requests of the same origin, or of none, through, and tells caches', async () => {
  const gateway = await gatewayTo(await upstreamWith(), everywhere(RULE));
  for (const request of [{}, from(`http://127.0.0.1:${gateway.port}`, 'DELETE')]) {
    const reply = await call(gateway, '/', request);
    expect([reply.status, grantsOf(reply)]).toEqual([200, {}]);
    expect(reply.lines.vary).toEqual([
      'Origin',
      'Access-Control-Request-Method',
      'Access-Control-Request-Headers',
    ]);
  }
});

it("marks the gateway's own errors, so that a page can read them", async () => {
  const gateway = await gatewayTo({ url: await deadUrl() }, { ...everywhere(RULE), predicates: ['Path=/a'] });
  for (const [path, status] of [
    ['/a', 500],
    ['/b', 404],
  ]) {
    const reply = await call(gateway, path, from(ORIGIN));
    expect([reply.status, grantsOf(reply)]).toEqual([status, { 'allow-origin': ORIGIN }]);
  }
});

it("takes the place of the upstream's grant, and lets filters change its own", async () => {
  const upstream = await upstreamWith((_request, response) =>
    response.writeHead(200, { 'Access-Control-Allow-Origin': '*', Vary: ['Origin', 'Accept'] }).end(),
  );
  const filters = ['RemoveResponseHeader=Access-Control-Allow-Credentials'];
  const gateway = await gatewayTo(upstream, { ...everywhere({ ...RULE, allowCredentials: true }), filters });
  const reply = await call(gateway, '/', from(ORIGIN));
  expect(grantsOf(reply)).toEqual({ 'allow-origin': ORIGIN });
  expect(reply.lines.vary.sort()).toEqual([
    'Accept',
    'Access-Control-Request-Headers',
    'Access-Control-Request-Method',
    'Origin',
  ]);
});

it('matches patterns against the whole origin', async () => {
  const allowedOriginPatterns = [
    'https://*.example.org',
    'http://localhost:[3000,3001]',
    'http://dev.test:[*]',
  ];
  const gateway = await gatewayTo(await upstreamWith(), everywhere({ allowedOriginPatterns }));
  const expected = {
    'https://a.b.example.org': 200,
    'https://a.example.org.evil.test': 403,
    'https://aexample.org': 403,
    'http://localhost:3001': 200,
    'http://localhost:3002': 403,
    'http://dev.test': 200,
    'http://dev.test:81': 200,
  };
  for (const [origin, status] of Object.entries(expected))
    expect((await call(gateway, '/', from(origin))).status, origin).toBe(status);
});

it('uses the first rule whose path matches, and grants nothing elsewhere', async () => {
  const rules = withRules({ '/api/open/**': { allowedOrigins: '*' }, '/api/**': RULE });
  const gateway = await gatewayTo(await upstreamWith(), rules);
  expect(grantsOf(await call(gateway, '/api/open/a', from(ORIGIN)))).toEqual({ 'allow-origin': '*' });
  expect(grantsOf(await call(gateway, '/api/a', from(ORIGIN)))).toEqual({ 'allow-origin': ORIGIN });
  const elsewhere = await call(gateway, '/a', from(ORIGIN));
  expect([elsewhere.status, grantsOf(elsewhere)]).toEqual([200, {}]);
  expect((await call(gateway, '/a', preflight('GET'))).status).toBe(403);
});

it('leaves preflights to the upstream when there is no rule at all', async () => {
  expect((await call(await gatewayTo(await upstreamWith()), '/', preflight('PUT'))).body).toBe('ok');
});
