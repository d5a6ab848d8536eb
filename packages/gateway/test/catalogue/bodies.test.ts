import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { until } from '../support/harness.js';
import { answering, routeWith } from './route.js';

const shout = (body: Buffer) => `${body.toString().toUpperCase()}é`;
const extensions = { bodyRewriters: { shout } };
const post = (body, headers = {}) => ({ method: 'POST', body, headers });

test('ModifyRequestBody sends the new body with its length and type, on each attempt', async () => {
  const { send, calls } = await routeWith({
    filters: ['Retry=1,BAD_GATEWAY,POST', 'ModifyRequestBody=#{@shout}, text/loud'],
    extensions,
    answer: answering({}, 502),
  });
  await send('/', post('abc', { 'Content-MD5': 'stale' }));
  const expected = ['ABCé', '5', 'text/loud', undefined];
  expect(
    calls.map(({ body, headers }) => [
      body,
      headers['content-length'],
      headers['content-type'],
      headers['content-md5'],
    ]),
  ).toEqual([expected, expected]);
});

test('a rewriter can give a body to a request without one, and take one away', async () => {
  const rewriteFunction = async (body) => (body.length === 0 ? 'new' : undefined);
  const { passed } = await routeWith({ filters: [{ name: 'ModifyRequestBody', args: { rewriteFunction } }] });
  expect([(await passed('/', post(''))).body, (await passed('/', post('old'))).body]).toEqual(['new', '']);
});

test.for<[string, object, number]>([
  ['too large', post('x'.repeat(101)), 413],
  ['too large once unpacked', post(zlib.gzipSync('x'.repeat(101)), { 'Content-Encoding': 'gzip' }), 413],
  ['corrupt', post('plain', { 'Content-Encoding': 'gzip' }), 400],
  ['in an unknown coding', post('plain', { 'Content-Encoding': 'zstd' }), 415],
])('a request body that is %s is refused', async ([, sent, expected]) => {
  const { status, calls } = await routeWith({
    filters: [{ name: 'ModifyRequestBody', args: { rewriteFunction: 'shout', maxSize: 100 } }],
    extensions,
  });
  expect([await status('/', sent), calls.length]).toEqual([expected, 0]);
  expect(await status('/', post('x'.repeat(100)))).toBe(200);
});

test.for<[string, any, any]>([
  ['identity', Buffer.from, Buffer.from],
  ['gzip', zlib.gzipSync, zlib.gunzipSync],
  ['deflate', zlib.deflateSync, zlib.inflateSync],
  ['br', zlib.brotliCompressSync, zlib.brotliDecompressSync],
])('ModifyResponseBody rewrites inside %s', async ([coding, pack, unpack]) => {
  const { send } = await routeWith({
    filters: [
      { name: 'ModifyResponseBody', args: { rewriteFunction: '#{@shout}', newContentType: 'text/loud' } },
    ],
    extensions,
    answer: answering({ 'Content-Encoding': coding, ETag: '"1"' }, 200, pack('abc')),
  });
  const { bytes, headers } = await send('/');
  expect(unpack(bytes).toString()).toBe('ABCé');
  expect(headers).toMatchObject({
    'content-length': String(bytes.length),
    'content-encoding': coding,
    'content-type': 'text/loud',
    etag: 'W/"1"',
  });
});

test('ModifyResponseBody asks for the whole body, in a coding that it can undo', async () => {
  const { passed } = await routeWith({ filters: ['ModifyResponseBody=shout'], extensions });
  const { lines } = await passed('/', {
    headers: { 'Accept-Encoding': 'zstd, gzip;q=0.5, *', Range: 'bytes=0-1' },
  });
  expect([lines('Accept-Encoding'), lines('Range')]).toEqual([['gzip;q=0.5'], []]);
});

test.for<[string, number]>([
  ['HEAD', 200],
  ['GET', 204],
  ['GET', 304],
])('%s with %i has no body to rewrite', async ([method, status]) => {
  const { send } = await routeWith({
    filters: ['ModifyResponseBody=shout'],
    extensions,
    answer: answering({ 'Content-Length': 2 }, status),
  });
  const { lines, ...response } = await send('/', { method });
  expect([response.status, response.body, lines('Content-Length')]).toEqual([status, '', []]);
});

test('a response over the limit is an error, and its upstream is let go', async () => {
  let isClosed = false;
  const { status, errors } = await routeWith({
    filters: [{ name: 'ModifyResponseBody', args: { rewriteFunction: shout, maxSize: '1KB' } }],
    answer: (_, response) => response.on('close', () => (isClosed = true)).write('x'.repeat(1025)),
  });
  expect(await status('/')).toBe(500);
  expect(errors[0].message).toContain('larger than maxSize, 1024 bytes');
  await until(() => expect(isClosed).toBe(true));
});

test('a rewriter that returns an object is told what to return', async () => {
  const { status, errors } = await routeWith({
    filters: [{ name: 'ModifyResponseBody', args: { rewriteFunction: () => ({ a: 1 }) } }],
  });
  expect(await status('/')).toBe(500);
  expect(errors[0].message).toContain('returned { a: 1 }. Return a string, bytes or undefined.');
});
