import fc from 'fast-check';
import { expect, test } from 'vitest';
import { routeWith, warningsOf } from './route.js';

test.for([
  { fromHeader: 'A', toHeader: 'B' },
  { 'to-header': 'B', FROM_HEADER: 'A' },
  { _genkey_0: 'A', _genkey_1: 'B' },
  { _genkey_0: 'A', toheader: 'B' },
])('binds %j', async (args) => {
  const { passed, warnings } = await routeWith({ filters: [{ name: 'MapRequestHeader', args }] });
  expect((await passed('/', { headers: { A: '1' } })).headers.b).toBe('1');
  expect(warnings).toEqual([]);
});

test.for([
  { methods: ['PUT', 'post'] },
  { methods: 'PUT, POST' },
  { 'methods[0]': 'PUT', 'methods[1]': 'POST' },
  { methods: { 0: 'PUT', 1: 'POST' } },
  { any: 'PUT', other: 'POST' },
])('reads a list from %j', async (args) => {
  const { status } = await routeWith({ predicates: [{ name: 'Method', args }] });
  const statuses = await Promise.all(['PUT', 'POST', 'GET'].map((method) => status('/', { method })));
  expect(statuses).toEqual([200, 200, 404]);
});

const selfHolding: any = {};
selfHolding.again = selfHolding;

test.for<[unknown, string]>([
  ['StripPrefix=one', "StripPrefix: 'parts' must be a whole number of at least 0, not 'one'."],
  ['StripPrefx=1', "Unknown filter 'StripPrefx'. Did you mean 'StripPrefix'?"],
  ['constructor', "Unknown filter 'constructor'."],
  ['TokenRelay=', "Spring's filter 'TokenRelay' is not supported."],
  ['Path=/a', "'Path' is a predicate. Move it to 'predicates'."],
  ['AddRequestHeader=X-A', "'value' is missing."],
  ['AddRequestHeader=X A, 1', "'name' must be a header's name, not 'X A'."],
  ['AddRequestHeader=X-A, 1\r\nX-B: 2', "'value' has a line break"],
  ['AddRequestHeadersIfNotPresent=X-A', "must be pairs such as 'X-Color:blue', not 'X-A'."],
  ['SetStatus=FINE', "must be a status such as 404 or NOT_FOUND, not 'FINE'."],
  ['SetStatus=100', 'a status from 200 to 999'],
  ['RedirectTo=200, /a', 'a status from 300 to 399'],
  ['RequestSize=5 potatoes', 'a size such as 5000 or 5MB'],
  ['RequestSize=0', "'maxSize' must be more than 0."],
  ['DedupeResponseHeader=A, KEEP', 'one of RETAIN_FIRST, RETAIN_LAST, RETAIN_UNIQUE'],
  ['SetRequestHostHeader=http://example.org', "'host' must be a host"],
  ['RewritePath=/\\d{1,3}, /a', 'A shortcut splits at every comma'],
  ['ModifyRequestBody=#{@missing}', "refers to 'missing', which is not among the extensions' bodyRewriters."],
  ['ModifyRequestBody=#{new Thing()}', "a reference such as '#{@name}'"],
  [
    { name: 'SetPath', args: { templat: '/a' } },
    "'templat' is not one of its arguments. Did you mean 'template'?",
  ],
  [{ name: 'SetPath', args: { template: ['/a', '/b'] } }, "'template' must be text, not [ '/a', '/b' ]."],
  [{ name: 'SetPath', args: selfHolding }, 'nests over 16 levels'],
])('refuses the filter %s', ([filter, message]) => {
  expect(() => warningsOf({ filters: [filter] })).toThrow(message);
});

test.for<[unknown, string]>([
  [
    { name: 'StripPrefix', args: { part: 2 } },
    "'part' is not one of its arguments. Did you mean 'parts'? It is ignored.",
  ],
  ['AddRequestHeader=X-A, one, two', "'two' is one value too many."],
  ['AddResponseHeader=Cache-Control, no-cache, no-store', "'no-store' is one value too many."],
  ['SetPath=/a?b=1', 'Use AddRequestParameter.'],
  ['SaveSession', 'it saves nothing'],
  [{ name: 'SecureHeaders', args: { disable: 'frame-options' } }, "Did you mean 'x-frame-options'?"],
])('starts with %j, and warns', ([filter, message]) => {
  expect(warningsOf({ filters: [filter] })).toEqual([expect.stringContaining(message)]);
});

test('a shortcut gives its values in order, whatever spaces and empty pieces stand between them', () => {
  const value = fc.stringMatching(/^[!-+\--~](?:[ -+\--~]{0,6}[!-+\--~])?$/);
  const gap = fc.constantFrom(',', ' , ', ',,', ', ,\t');
  fc.assert(
    fc.property(fc.array(fc.tuple(value, gap), { maxLength: 5 }), (pieces) => {
      let given;
      const Probe = (args) => ((given = args), (_, next) => next());
      warningsOf({ filters: [`Probe= ${pieces.flat().join('')}`] }, { extensions: { filters: { Probe } } });
      expect(given).toEqual({ ...pieces.map(([each]) => each) });
    }),
    { seed: 7, numRuns: 150 },
  );
});

test('any shortcut is either built or refused with a message that names it', () => {
  const piece = fc.constantFrom(...'/a*{}()[]\\$?+,:.1 =%&|^-', '**', '{x}', '(?', '\ud83d', '302');
  const step = fc.constantFrom(
    ...['Path', 'Host', 'Header', 'RemoteAddr', 'Between'].map((name) => ['predicates', name]),
    ...['RewritePath', 'SetPath', 'RedirectTo', 'AddRequestHeadersIfNotPresent'].map((name) => [
      'filters',
      name,
    ]),
  );
  fc.assert(
    fc.property(step, fc.array(piece, { maxLength: 10 }), ([list, name], pieces) => {
      try {
        expect(warningsOf({ [list]: [`${name}=${pieces.join('')}`] })).toBeInstanceOf(Array);
      } catch (error: any) {
        expect([error.name, error.message]).toEqual([
          'HystrixConfigException',
          expect.stringContaining(`${name}: `),
        ]);
      }
    }),
    { seed: 7, numRuns: 600 },
  );
});

test('a supplied filter names its shortcut, and may replace a built-in one', async () => {
  const StripPrefix = {
    shortcut: ['word'],
    create:
      ({ word }) =>
      (exchange, next) => ((exchange.request.path = `/${word}`), next()),
  };
  const { passed } = await routeWith({
    filters: ['StripPrefix=mine'],
    extensions: { filters: { StripPrefix } },
  });
  expect((await passed('/a')).url).toBe('/mine');
});

test.for<[object, string]>([
  [{ predicates: [async () => false] }, 'A predicate returned a promise'],
  [{ filters: [() => undefined] }, 'A filter returned undefined'],
])('a function that breaks its contract lets nothing through (%#)', async ([route, message]) => {
  const { status, errors, calls } = await routeWith(route);
  expect([await status('/'), calls.length]).toEqual([500, 0]);
  expect(errors[0].message).toContain(message);
});
