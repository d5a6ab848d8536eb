import { createGateway } from 'hystrix-ts/gateway';
import { describe, expect, it } from 'vitest';
import { fileWith, folderWith, startGateway, startUpstream } from '../support/harness.js';
import { read, route, URI, yaml } from './files.js';

const ids = ({ routes }) => routes.map(({ id }) => id);

describe('formats', () => {
  const expected = [
    {
      id: 'r',
      uri: URI,
      order: 2,
      predicates: ['Path=/a/**'],
      filters: ['StripPrefix=1', 'Retry(methods[0]: GET, methods[1]: PUT, backoff.firstBackoff: 10ms)'],
    },
  ];
  const json = {
    defaultFilters: ['StripPrefix=1'],
    routes: [
      {
        id: 'r',
        uri: URI,
        order: 2,
        predicates: ['Path=/a/**'],
        filters: [{ name: 'Retry', args: { methods: ['GET', 'PUT'], backoff: { firstBackoff: '10ms' } } }],
      },
    ],
  };
  const properties = [
    'default_filters=StripPrefix=1',
    'routes[0].id=r',
    `routes[0].URI=${URI}`,
    'routes[0].order=2',
    'routes.0.predicates[0]=Path=/a/**',
    'routes[0].filters[0].name=Retry',
    'routes[0].filters[0].args.methods[1]=PUT',
    'routes[0].filters[0].args.methods[0]=GET',
    'routes[0].filters[0].args[backoff.firstBackoff]=10ms',
  ];

  it.each([
    ['application.json', JSON.stringify({ spring: { cloud: { gateway: json } } })],
    ['application.yaml', `spring.cloud.gateway.server.webflux: ${JSON.stringify(json)}`],
    ['application.properties', properties.map((line) => `spring.cloud.gateway.${line}`).join('\n')],
  ])('%s', (name, text) => expect(read(text, {}, name)).toEqual({ routes: expected, warnings: [] }));

  it('code', () => expect(createGateway(json).routes).toEqual(expected));
});

it('takes routes from code and from both prefixes, sorted by order and then in that sequence', () => {
  const text = yaml(
    `routes: [{ id: classic, uri: '${URI}' }, { uri: '${URI}', order: -1 }]\n` +
      `server.webflux.routes: [{ id: webflux, uri: '${URI}' }]`,
  );
  expect(ids(read(text, { routes: [{ id: 'code', uri: new URL(URI) }] }))).toEqual([
    'route-4',
    'code',
    'webflux',
    'classic',
  ]);
});

it('lets a profile replace the whole list of routes, and keeps the rest', () => {
  const list = (...names) => `routes: ${JSON.stringify(names.map((id) => ({ id, uri: URI })))}`;
  const file = folderWith({
    'application.yml': yaml(`default-filters: [StripPrefix]\n${list('a', 'b')}`),
    'application-prod.yml': yaml(list('c')),
  });
  expect(ids(createGateway({ file, env: {} }))).toEqual(['a', 'b']);
  expect(ids(createGateway({ file, env: { SPRING_PROFILES_ACTIVE: 'prod' } }))).toEqual(['c']);
  expect(createGateway({ file, profiles: 'prod' }).routes).toMatchObject([
    { id: 'c', filters: ['StripPrefix'] },
  ]);
});

it('interleaves default, route and global filters by position', async () => {
  const upstream = await startUpstream();
  const mark = (name) => (exchange, next) => (exchange.request.headers.append('X-Seen', name), next());
  const add = (name) => `AddRequestHeader=X-Seen, ${name}`;
  const gateway = await startGateway({
    defaultFilters: [add('d1'), add('d2')],
    routes: [{ uri: upstream.url, filters: [add('r1'), add('r2'), add('r3')] }],
    extensions: {
      globalFilters: [
        { order: Infinity, filter: mark('last') },
        { order: 2, filter: mark('g2') },
        mark('g0'),
        { order: -1, filter: mark('first') },
      ],
    },
  });
  await gateway.send('/');
  expect(upstream.calls[0].lines('X-Seen').join(' ')).toBe('first g0 d1 r1 g2 d2 r2 r3 last');
});

it("fills placeholders, leaves a rewrite's groups to the rewrite, and shows no secret", async () => {
  const upstream = await startUpstream();
  const keys = `predicates: ['Path=\${base}/**']
filters:
- RewritePath=\${base}/(?<path>.*), /\${path}
- SetRequestHeader=Authorization, \${TOKEN}
- { name: SetRequestHeader, args: { name: X-Key, value: '\${TOKEN}' } }`;
  const file = fileWith(yaml(route(keys, '${BACKEND}'), 'base: /api\nunread: ${NOT_SET}'));
  const { gateway, send } = await startGateway({
    file,
    env: { BACKEND: upstream.url, TOKEN: 's3cret', PATH: '/bin' },
  });
  await send('/api/users');
  expect(upstream.calls).toMatchObject([
    { url: '/users', headers: { authorization: 's3cret', 'x-key': 's3cret' } },
  ]);
  expect(gateway.routes[0].predicates).toEqual(['Path=/api/**']);
  expect(gateway.routes[0].filters.slice(1)).toEqual([
    'SetRequestHeader=Authorization, ${TOKEN}',
    'SetRequestHeader(name: X-Key, value: ${TOKEN})',
  ]);
});

it('takes one text in place of a list', () => {
  const [only] = read(yaml(route('predicates: Path=/a,/b, Method=GET'))).routes;
  expect(only.predicates).toEqual(['Path=/a, /b', 'Method=GET']);
});

describe('uri', () => {
  it.each([
    ['WSS://upstream.invalid:8443/', 'wss://upstream.invalid:8443'],
    ['http://my_service:80', 'http://my_service'],
    ['lb:ws://chat', 'lb:ws://chat'],
    ['forward:///local', 'forward:/local'],
    ['http://user:s3cret@upstream.invalid', URI],
  ])('%s', (uri, label) => {
    const result = read(yaml(route('', uri)));
    expect(result.routes[0].uri).toBe(label);
    expect(JSON.stringify(result)).not.toContain('s3cret');
  });

  it('forward: routes again, with the method and the query', async () => {
    const upstream = await startUpstream();
    const gateway = await startGateway({
      routes: [
        { uri: 'forward:/new', predicates: ['Path=/old'] },
        { uri: upstream.url.replace('http', 'ws'), predicates: ['Path=/new'] },
      ],
    });
    await gateway.send('/old?a=1', { method: 'PUT', body: 'text' });
    expect(upstream.calls).toMatchObject([{ method: 'PUT', url: '/new?a=1', body: 'text' }]);
  });
});

describe('lb://', () => {
  const named = (name) => startUpstream((_call, response) => response.end(name));
  const instances = (list) => `spring.cloud.discovery.client.simple.instances:\n  ${list}`;

  it('rotates over the listed instances, whatever the case of the name', async () => {
    const [a, b] = [await named('a'), await named('b')];
    const list = `users.v2: [{ uri: '${a.url}/' }, { host: 127.0.0.1, port: ${new URL(b.url).port} }]`;
    const gateway = await startGateway({ file: fileWith(yaml(route('', 'lb://USERS.V2'), instances(list))) });
    const bodies = [];
    for (let count = 0; count < 4; count++) bodies.push((await gateway.send('/')).body);
    expect(bodies.join('')).toBe('abab');
    expect(gateway.warnings).toEqual([]);
  });

  it('asks the discovery first, and the file when that knows none', async () => {
    const [found, listed] = [await named('found'), await named('listed')];
    const known = [found.url];
    const gateway = await startGateway({
      file: fileWith(yaml(route('', 'lb://users'), instances(`users: [{ uri: '${listed.url}' }]`))),
      extensions: {
        discovery: { instances: async (service) => (service === 'users' ? known.splice(0) : []) },
      },
    });
    expect([(await gateway.send('/')).body, (await gateway.send('/')).body]).toEqual(['found', 'listed']);
  });

  it.each([
    [false, 503],
    [true, 404],
  ])('with no instance and use404 %s gives %i', async (use404, status) => {
    const gateway = await startGateway({
      routes: [{ uri: 'lb://users' }],
      settings: { 'loadbalancer.use404': use404 },
    });
    expect((await gateway.send('/')).status).toBe(status);
    expect(gateway.warnings).toEqual([expect.stringContaining("'users' has no instance")]);
  });
});

it("lets a route's response-timeout replace the gateway's, or switch it off", async () => {
  const upstream = await startUpstream(
    ({ url }, response) => url === '/none' && setTimeout(() => response.end(), 60),
  );
  const to = (path, metadata) => ({ uri: upstream.url, predicates: [`Path=${path}`], metadata });
  const gateway = await startGateway({
    file: fileWith(yaml('httpclient.response-timeout: 1h')),
    settings: { httpclient: { responseTimeout: '20ms' } },
    routes: [to('/common'), to('/own', { responseTimeout: 30 }), to('/none', { 'response-timeout': -1 })],
  });
  const statuses = [];
  for (const path of ['/common', '/own', '/none']) statuses.push((await gateway.send(path)).status);
  expect(statuses).toEqual([504, 504, 200]);
  expect(gateway.errors.map(({ message }) => /\d+ ms/.exec(message)[0])).toEqual(['20 ms', '30 ms']);
});

it("reads globalcors, and puts a route's own rule before it", async () => {
  const text = yaml(`globalcors.corsConfigurations:
  '[/**]': { allowedOrigins: 'https://a.example, https://b.example', allowed-methods: '*', max-age: 1h }
routes:
- uri: no://op
  predicates: ['Path=/own/**, /own.json']
  metadata.cors: { allowedOriginPatterns: 'https://*.own.example:[1,2]' }`);
  const gateway = await startGateway({ file: fileWith(text) });
  const ask = (path, Origin) =>
    gateway.send(path, { method: 'OPTIONS', headers: { Origin, 'Access-Control-Request-Method': 'GET' } });
  expect((await ask('/x', 'https://b.example')).headers['access-control-max-age']).toBe('3600');
  expect((await ask('/own/x', 'https://b.example')).status).toBe(403);
  expect((await ask('/own.json', 'https://x.own.example:2')).status).toBe(200);
});
