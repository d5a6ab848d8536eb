import { GatewayError, respond } from 'hystrix-ts/gateway';
import { expect, it } from 'vitest';
import { deadUrl, fileWith, startGateway, startUpstream } from '../support/harness.js';
import { route, yaml } from './files.js';

it('gives custom predicates and filters their arguments from a file', async () => {
  const upstream = await startUpstream();
  const keys = `predicates: [Tenant=acme]
filters:
- name: Tag
  args: { baseMessage: 'Hi, there', on: [a, b], timeout: { test-hell: 6000 }, __proto__: { polluted: 1 } }`;
  const seen = [];
  const gateway = await startGateway({
    file: fileWith(yaml(route(keys, upstream.url))),
    extensions: {
      predicates: {
        Tenant: {
          shortcut: ['name'],
          create:
            ({ name }) =>
            ({ request }) =>
              request.headers.get('X-Tenant') === name,
        },
      },
      filters: { Tag: (args) => (seen.push(args), (_exchange, next) => next()) },
    },
  });
  expect((await gateway.send('/', { headers: { 'X-Tenant': 'acme' } })).status).toBe(200);
  expect((await gateway.send('/')).status).toBe(404);
  expect(seen).toMatchObject([
    { baseMessage: 'Hi, there', on: ['a', 'b'], timeout: { 'test-hell': '6000' } },
  ]);
  expect([seen[0].polluted, {}.polluted]).toEqual([undefined, undefined]);
});

it('answers a fallback with a local handler, which no client can ask for', async () => {
  const gateway = await startGateway({
    routes: [
      {
        uri: await deadUrl(),
        predicates: ['Path=/a'],
        filters: [{ name: 'Hystrix', args: { fallbackUri: 'forward:/spare' } }],
      },
    ],
    extensions: {
      handlers: { '/spare': ({ client, failure }) => respond(203, {}, `${client.path} ${failure.name}`) },
    },
  });
  expect(await gateway.send('/a')).toMatchObject({ status: 203, body: '/a UpstreamError' });
  expect((await gateway.send('/spare')).status).toBe(404);
  expect(gateway.warnings).toEqual([]);
});

it("turns an extension's failure into a status, and tells only the owner why", async () => {
  const to = (name) => ({ uri: `forward:/${name}`, predicates: [`Path=/${name}`] });
  const gateway = await startGateway({
    routes: [to('refuses'), to('throws'), to('forgets')],
    extensions: {
      handlers: {
        '/refuses': () => Promise.reject(new GatewayError(401, 'Log in.')),
        '/throws': () => Promise.reject('s3cret'),
        '/forgets': () => ({ status: 200, headers: {} }),
      },
    },
  });
  expect(JSON.parse((await gateway.send('/refuses')).body)).toMatchObject({
    status: 401,
    message: 'Log in.',
  });
  expect(await gateway.send('/throws')).toMatchObject({
    status: 500,
    body: expect.not.stringContaining('s3cret'),
  });
  expect((await gateway.send('/forgets')).status).toBe(500);
  expect(gateway.errors.map(({ message }) => message)).toEqual([
    "'s3cret'",
    expect.stringContaining('Return respond('),
  ]);
});
