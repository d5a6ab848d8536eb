import { expect, test } from 'vitest';
import { answering, routeWith } from './route.js';

test.for([
  ['StripPrefix=0', '/a//b/', '/a/b/'],
  ['StripPrefix=1', '//a/b', '/b'],
  ['PrefixPath=api', '/a', '/api/a'],
  ['RewritePath=/api(?<rest>.*), /$\\{rest}', '/api/a', '/a'],
  ['RewritePath=/api(?<rest>.*), $\\{rest}', '/api?q', '/?q'],
  ['RewritePath=/a, /é b', '/a/%2F', '/%C3%A9%20b/%2F'],
  ['AddRequestParameter=a b, é#', '/?', '/?a%20b=%C3%A9%23'],
  ['RemoveRequestParameter=é x', '/?%c3%a9+%78=1&flag&e=&raw=%ff%7e+%', '/?flag&e=&raw=%FF~%20%25'],
])('%s sends %s as %s', async ([filter, path, expected]) => {
  expect((await (await routeWith({ filters: [filter] })).passed(path)).url).toBe(expected);
});

test('a rewrite that leaves no leading slash is an error that says so', async () => {
  const { status, errors } = await routeWith({ filters: ['RewritePath=/api/(.*), $1'] });
  expect(await status('/api/a')).toBe(500);
  expect(errors[0].message).toContain("RewritePath gave 'a'. Begin its replacement with '/'.");
});

test('AddRequestHeadersIfNotPresent adds every value of a missing or blank header', async () => {
  const { passed } = await routeWith({
    filters: [
      'AddRequestHeadersIfNotPresent=X-A:1,x-a:2,X-B:http://b:80,X-C:3',
      { name: 'AddRequestHeadersIfNotPresent', args: { keyValues: 'X-D:a, b' } },
    ],
  });
  const { lines } = await passed('/', { headers: { 'X-B': '', 'X-C': 'mine' } });
  expect(['X-A', 'X-B', 'X-C', 'X-D'].map(lines)).toEqual([
    ['1', '2'],
    ['', 'http://b:80'],
    ['mine'],
    ['a, b'],
  ]);
});

test.for<[string[], string]>([
  [['PreserveHostHeader'], 'outer.example.org'],
  [['PreserveHostHeader', 'SetRequestHeader=Host, inner'], 'inner'],
  [['SetRequestHeader=Host, inner', 'PreserveHostHeader'], 'inner'],
  [['SetRequestHost=inner:81', 'PreserveHostHeader'], 'inner:81'],
])('%j gives the Host %s', async ([filters, host]) => {
  const { passed } = await routeWith({ filters });
  expect((await passed('/', { headers: { Host: 'outer.example.org' } })).lines('Host')).toEqual([host]);
});

test('RemoveNonProxyHeaders removes the headers that it names', async () => {
  const { passed } = await routeWith({
    filters: ['RemoveNonProxyHeaders', 'RemoveNonProxyHeaders=X-A, X-B'],
  });
  const { lines } = await passed('/', { headers: { 'X-A': '1', 'X-B': '2', 'X-C': '3' } });
  expect(['X-A', 'X-B', 'X-C'].map(lines)).toEqual([[], [], ['3']]);
});

test('RequestSize also limits a body that announces no length', async () => {
  const { url } = await routeWith({ filters: ['RequestSize=10B'] });
  const post = (text) =>
    fetch(url, { method: 'POST', body: new Blob([text]).stream(), duplex: 'half' } as any);
  expect([(await post('x'.repeat(10))).status, (await post('x'.repeat(11))).status]).toEqual([200, 413]);
});

test.for([
  ['https://example.org', '/?a=%20&b', 'https://example.org?a=%20&b'],
  ['/new?own=1#part', '/?a=1', '/new?own=1&a=1#part'],
  ['/new', '/', '/new'],
])('RedirectTo %s includes the query of %s', async ([url, path, location]) => {
  const { send } = await routeWith({ filters: [`RedirectTo=SEE_OTHER, ${url}, true`] });
  expect(await send(path)).toMatchObject({ status: 303, headers: { location } });
});

test('SetStatus on a 304 promises no body', async () => {
  const { send } = await routeWith({
    filters: ['SetStatus=ok'],
    answer: answering({ 'Content-Length': 5 }, 304),
  });
  expect(await send('/')).toMatchObject({ status: 200, body: '' });
});

test('AddResponseHeader without override, and DedupeResponseHeader on several names', async () => {
  const { send } = await routeWith({
    filters: [
      'AddResponseHeader=X-A, new, false',
      'AddResponseHeader=X-N, new, false',
      'DedupeResponseHeader=X-B  X-C',
    ],
    answer: answering({ 'X-A': 'old', 'X-B': ['1', '2'], 'X-C': ['3', '4'] }),
  });
  expect(['X-A', 'X-N', 'X-B', 'X-C'].map((await send('/')).lines)).toEqual([['old'], ['new'], ['1'], ['3']]);
});

test.for<[object, string, string, string]>([
  [{}, '/a', 'https://inner:8443/v2/a?b', 'https://$1.example.org/a?b'],
  [{}, '/v1/a', 'https://inner/v2/a', 'https://$1.example.org/v2/a'],
  [{}, '/a', 'https://inner/v2', 'https://$1.example.org/v2'],
  [{}, '/a', '/v2/a', '/v2/a'],
  [{}, '/a', 'https://inner', 'https://inner'],
  [
    { stripVersionMode: 'never-strip', protocolsRegex: 'wss?' },
    '/a',
    'ws://inner/v2/a',
    'ws://$1.example.org/v2/a',
  ],
])('RewriteLocationResponseHeader %j on %s turns %s into %s', async ([args, path, Location, expected]) => {
  const { send } = await routeWith({
    filters: [{ name: 'RewriteLocationResponseHeader', args }, 'StripPrefix=1', 'SetRequestHostHeader=inner'],
    answer: answering({ Location }),
  });
  expect((await send(path, { headers: { Host: '$1.example.org' } })).headers.location).toBe(expected);
});

test("SecureHeaders follows the settings, and a route's own lists replace theirs", async () => {
  const settings = {
    'filter.secure-headers.disable': ['X-Frame-Options', 'referrer-policy'],
    'filter.secure-headers.strictTransportSecurity': 'max-age=1',
  };
  const headersWith = async (args) => {
    const { send } = await routeWith({ filters: [{ name: 'SecureHeaders', args }], settings });
    const { lines } = await send('/');
    return ['X-Frame-Options', 'Referrer-Policy', 'Strict-Transport-Security', 'Permissions-Policy'].flatMap(
      lines,
    );
  };
  expect(await headersWith({})).toEqual(['max-age=1']);
  expect(
    await headersWith({
      enable: 'permissions-policy',
      'permissions-policy': 'usb=()',
      frameOptionsHeaderValue: 'SAMEORIGIN',
    }),
  ).toEqual(['SAMEORIGIN', 'no-referrer', 'max-age=1', 'usb=()']);
});

test('SaveSession waits for its hook, and stops the request if that fails', async () => {
  async function saveSession({ request }) {
    await new Promise(setImmediate);
    if (request.path === '/fail') throw new Error('The store is down.');
    request.headers.set('X-Saved', 'yes');
  }
  const { passed, status, calls } = await routeWith({
    filters: ['SaveSession'],
    extensions: { saveSession },
  });
  expect((await passed('/')).headers['x-saved']).toBe('yes');
  expect([await status('/fail'), calls.length]).toEqual([500, 1]);
});

test("SecureHeaders takes Spring 2's names for its arguments", async () => {
  const { send } = await routeWith({
    filters: [{ name: 'SecureHeaders', args: { frameOptions: 'SAMEORIGIN' } }],
  });
  expect((await send('/')).headers['x-frame-options']).toBe('SAMEORIGIN');
});
