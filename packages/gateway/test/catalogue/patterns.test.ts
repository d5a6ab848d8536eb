import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HostPattern } from '../../src/patterns/host-pattern.js';
import { PathPattern } from '../../src/patterns/path-pattern.js';
import { matcherOf, warningsOf } from './route.js';

test.for<[string, Record<string, object | null>]>([
  ['/', { '/': {}, '//': null, '/a': null }],
  ['/a', { '/a/': {}, '/a;v=1': {}, '/a//': null }],
  ['/a, false', { '/a': {}, '/a/': null }],
  ['/a/', { '/a/': {}, '/a': null, '/a//': null }],
  ['/a/*', { '/a/': {}, '/a/b/': {}, '/a': null, '/a//': null, '/a/b/c': null }],
  ['/a/*/c', { '/a/b/c': {}, '/a//c': null }],
  ['/a/{x}', { '/a/b%20c/': { x: 'b c' }, '/a/': null }],
  ['/t?st/*.png', { '/t%F0%9F%98%80st/.png': {}, '/tst/a.png': null, '/test/a-png': null }],
  ['/{*all}', { '/': { all: '/' }, '/a/b/': { all: '/a/b/' } }],
  ['/a/{*rest}', { '/a': { rest: '' }, '/ab': null }],
  ['/**/v2/{x}', { '/v2/a': { x: 'a' }, '/a/v2/v2/b/': { x: 'b' }, '/v2/a/b': null, '/v2': null }],
  ['/**/a, false', { '/b/a': {}, '/b/a/': null }],
  ['/a/**/b/**', { '/a/x/b/c': {}, '/a/b': null, '/a/x/y/b': null }],
  ['/{name}.{ext}', { '/a.tar.gz': { name: 'a.tar', ext: 'gz' }, '/a': null }],
  [
    '/{name:[a-z-]+}-{v:\\d\\.\\d}{ext:\\.[a-z]+}',
    { '/a-b-3.0.jar': { name: 'a-b', v: '3.0', ext: '.jar' } },
  ],
  ['/{x:(?i)a|b}', { '/B': { x: 'B' }, '/ab': null }],
  ['/{a}/x, /{b}/y', { '/1/y': { b: '1' } }],
  ['/주문/**', { '/%EC%A3%BC%EB%AC%B8/1': {} }],
])('Path=%s', async ([pattern, expected]) => {
  const match = await matcherOf(`Path=${pattern}`);
  for (const [path, variables] of Object.entries(expected))
    expect(await match(path), path).toEqual(variables);
});

test('an expanded pattern keeps the commas in its braces', async () => {
  const match = await matcherOf({
    name: 'Path',
    args: { matchTrailingSlash: false, pattern: '/{n:\\d{1,2}}, /b' },
  });
  const results = await Promise.all(['/12', '/123', '/b', '/b/'].map((path) => match(path)));
  expect(results).toEqual([{ n: '12' }, null, {}, null]);
});

test.for<[string, Record<string, object | null>]>([
  ['{sub}.example.org', { 'a.example.org': { sub: 'a' }, '.example.org': null, 'a.example.org:80': null }],
  ['**.{zone}.**.org', { 'a.org': { zone: 'a' }, org: null }],
  ['api-?.**', { 'api-1': {}, 'api-1.a.b:80': {}, 'api-12.a': null }],
  ['localhost:*', { 'localhost:8080': {}, localhost: null }],
  ['Example.org, *.net', { 'Example.org': {}, 'example.org': null, 'a.net': {} }],
  ['Example.org', { 'Example.org': {}, 'example.org': null }],
])('Host=%s', async ([pattern, expected]) => {
  const match = await matcherOf(`Host=${pattern}`);
  for (const [Host, variables] of Object.entries(expected))
    expect(await match('/', { Host }), Host).toEqual(variables);
});

test('the port can be left out of Host', async () => {
  const match = await matcherOf('Host=example.org', { settings: { 'predicate.host.include-port': false } });
  expect(await match('/', { Host: 'example.org:8080' })).toEqual({});
});

test.for([
  ['/{*rest}/b', "{*rest} where it is not a path's whole last segment"],
  ['/{a}/{a}', "the variable 'a' twice"],
  ['/{1}', "'1' for a variable's name"],
  ['/a}', "a '}' that closes nothing"],
  ['/{a:\\d{1,3}}', 'A shortcut splits at every comma'],
  ['/{a:x)(y}', "a ')' closes nothing: 'x)(y'"],
])('refuses Path=%s', ([pattern, message]) => {
  expect(() => warningsOf({ predicates: [`Path=${pattern}`] })).toThrow(message);
});

test.for([
  ['', 'it has no pattern'],
  ['/a/**/b', "matches one segment, like '*'"],
  ['a/**', "Begin it with '/'."],
  ['/a/** /b/**', 'Separate several with commas.'],
])('Path=%s warns, and does not match', async ([pattern, message]) => {
  expect(warningsOf({ predicates: [`Path=${pattern}`] })).toEqual([expect.stringContaining(message)]);
  expect(await (await matcherOf(`Path=${pattern}`))('/a/b')).toBeNull();
});

test('patterns that would backtrack for years give their answer', async () => {
  const path = await matcherOf('Path=/{a}-{b}-{c}-{d}-{e}-{f}x*y, /x{a}-*-{n:\\d}-*-*-*');
  expect(await path(`/${'-'.repeat(8000)}y`)).toBeNull();
  const host = await matcherOf('Host=**.a.**.a.**.a.**.a.**.a.**.b');
  expect(await host('/', { Host: `${'a.'.repeat(4000)}c` })).toBeNull();
});

const pairs = (captures: string[]) =>
  Object.fromEntries(
    captures.flatMap((name, index) => (index % 2 === 0 ? [[name, captures[index + 1]]] : [])),
  );

test('a segment captures what one backtracking regular expression would', () => {
  const token = fc.constantFrom(
    ...[
      ['a', 'a'],
      ['-', '-'],
      ['?', '.'],
      ['*b', '.*b'],
      ['*', '.*'],
      ['{N}', '(?<N>.*)'],
    ],
    ...['a+', '[ab]*', 'a|ab', '.+?'].map((regex) => [`{N:${regex}}`, `(?<N>${regex})`]),
  );
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '-', '😀'), minLength: 1, maxLength: 7 });
  fc.assert(
    fc.property(
      fc.array(token, { minLength: 1, maxLength: 5 }),
      fc.array(text, { minLength: 10 }),
      (tokens, texts) => {
        const [pattern, source] = [0, 1].map((side) =>
          tokens.map((each, index) => each[side].replace('N', `v${index}`)).join(''),
        );
        const parsed = new PathPattern(`/${pattern}`);
        for (const each of texts) {
          const captures = [];
          const expected = new RegExp(`^${source}$`, 'u').exec(each);
          expect(parsed.matches([each], true, captures) && pairs(captures)).toEqual(
            expected ? { ...expected.groups } : false,
          );
        }
      },
    ),
    { seed: 7, numRuns: 500 },
  );
});

test('a path that matches begins with the prefix that the router was given', () => {
  const parts = fc.array(fc.constantFrom('a', 'b', '*', '?', ''), { maxLength: 3 });
  const segments = fc.array(fc.constantFrom('a', 'b', ''), { minLength: 1, maxLength: 4 });
  let matched = 0;
  fc.assert(
    fc.property(parts, fc.constantFrom([], ['**'], ['{*x}']), segments, (start, end, path) => {
      const pattern = new PathPattern(`/${[...start, ...end].join('/')}`);
      if (!pattern.matches(path, true)) return;
      matched++;
      expect(path.slice(0, pattern.prefix.length)).toEqual(pattern.prefix);
    }),
    { seed: 7, numRuns: 1000 },
  );
  expect(matched).toBeGreaterThan(100);
});

test('a host matches as a regular expression over its labels would', () => {
  const SOURCES = { a: 'a\\.', b: 'b\\.', '*': '\\w\\.', '**': '(?:\\w\\.)*' };
  const labels = (...from: string[]) => fc.array(fc.constantFrom(...from), { minLength: 1, maxLength: 5 });
  fc.assert(
    fc.property(labels(...Object.keys(SOURCES)), labels('a', 'b'), (pattern, host) => {
      const regex = new RegExp(`^${pattern.map((label) => SOURCES[label]).join('')}$`);
      expect(new HostPattern(pattern.join('.')).matches(host.join('.'), [])).toBe(
        regex.test(`${host.join('.')}.`),
      );
    }),
    { seed: 7, numRuns: 1000 },
  );
});
