import fc from 'fast-check';
import { expect, test } from 'vitest';
import { routeWith } from './route.js';

const withVariable = (...filters: unknown[]) =>
  routeWith({ predicates: ['Path=/v{x}, /rest/{*x}'], filters });

test.for([
  'AddRequestHeader=X-A, {x}',
  'SetRequestHeader=X-A, {x}',
  'AddRequestHeadersIfNotPresent=X-A:{x}',
  'AddResponseHeader=X-A, {x}',
  'SetResponseHeader=X-A, {x}',
  'SetRequestHostHeader={x}.example.org',
])('%s refuses a control character before the upstream is called', async (filter) => {
  const { status, calls } = await withVariable(filter);
  expect([await status('/v%0D%0AX-B:1'), await status('/v%00'), calls.length]).toEqual([400, 400, 0]);
});

test('a header takes Latin-1 as it is and other text as UTF-8, and braces that name no variable stay', async () => {
  const { passed } = await withVariable('AddRequestHeader=X-A, {x}', 'AddRequestHeader=X-B, {"x":1}');
  expect((await passed('/v%C3%A9')).headers).toMatchObject({ 'x-a': 'é', 'x-b': '{"x":1}' });
  expect((await passed('/v%C4%8D%C4%8A')).headers['x-a']).toBe('\xc4\x8d\xc4\x8a');
});

test("a variable cannot end a host's name", async () => {
  const { status } = await withVariable('SetRequestHostHeader={x}.example.org');
  for (const end of ['%2F', '%23', '%40', '%20', '%3A80'])
    expect(await status(`/vother.test${end}`), end).toBe(400);
});

test.for([
  ['SetPath=/in/{x}', '/va%2Fb%3Fc%23%3B%20%25', '/in/a%2Fb%3Fc%23%3B%20%25'],
  ['SetPath=/in/{x}', '/v%252e%252e', '/in/%252e%252e'],
  ['SetPath=/in/{x}', '/rest/a/b%2Fc/', '/in/a/b%2Fc/'],
  ['SetPath={x}', '/rest', '/'],
  ['SetPath=/é {x}', '/va?q=1', '/%C3%A9%20a?q=1'],
  ['PrefixPath=/{x}/', '/va%5Cb', '/a%5Cb/va%5Cb'],
  ['AddRequestParameter=p, {x}', '/va%26admin=1+%23', '/va%26admin=1+%23?p=a%26admin%3D1%2B%23'],
  ['RewritePath=/v(.*), /in?p=$1&q=1', '/va&admin=1?z=1', '/in?p=a%26admin%3D1&q=1&z=1'],
])('%s sends %s as %s', async ([filter, path, expected]) => {
  expect((await (await withVariable(filter)).passed(path)).url).toBe(expected);
});

test.for([
  'SetPath=/in/{x}/end',
  'PrefixPath=/in/{x}',
  'RewritePath=/v(.*), /in/$1',
  'RedirectTo=302, /in/{x}/end',
])('%s does not climb', async (filter) => {
  const { status, calls } = await withVariable(filter);
  for (const path of ['/v..', '/v%2e%2E', '/v..%2Fout', '/v..%5Cout', '/v..;a']) {
    expect(await status(path), path).toBe(400);
  }
  expect(calls).toEqual([]);
});

test.for([
  ['/{x}', '/rest//other.test', '/other.test'],
  ['/{x}', '/v%5Cother.test', '/%5Cother.test'],
  ['https://{x}.example.org/', '/vother.test%2F%0A', 'https://other.test%2F%0A.example.org/'],
  ['https://example.org/new/{x}', '/rest/a/b', 'https://example.org/new/a/b'],
])('a redirect to %s from %s stays on its host', async ([url, path, location]) => {
  const { send } = await withVariable(`RedirectTo=302, ${url}`);
  expect((await send(path)).headers.location).toBe(location);
});

test('any value arrives whole, in one segment and one parameter, or is refused', async () => {
  const { status, calls } = await withVariable('SetPath=/in/{x}/end', 'AddRequestParameter=p, {x}');
  const value = fc.string({ unit: fc.constantFrom(...'./\\%&=+#?; \r\né😀a', '..', '%2e'), minLength: 1 });
  await fc.assert(
    fc.asyncProperty(value, async (x) => {
      if ((await status(`/v${encodeURIComponent(x)}`)) === 400) return void expect(x).toContain('..');
      const [path, query] = calls.at(-1)!.url.split('?');
      expect(path.split('/').map(decodeURIComponent)).toEqual(['', 'in', x, 'end']);
      expect([...new URLSearchParams(query)]).toEqual([['p', x]]);
      expect(new URL(path, 'http://upstream').pathname).toMatch(/^\/in\//);
    }),
    { seed: 7, numRuns: 100 },
  );
});
