import { respond } from 'hystrix-ts/gateway';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startGateway } from '../support/harness.js';
import { matcherOf, warningsOf } from './route.js';

test.for<[string, object, boolean]>([
  ['Header=X-A, b', { 'X-A': ['a', 'b'] }, true],
  ['Header=X-A, b', { 'X-A': 'a, b' }, true],
  ['Header=X-A, b', { 'X-A': '"a, b, c"' }, false],
  ['Header=X-A, a.*b', { 'X-A': 'a, b' }, true],
  ['Header=X-A', { 'X-A': '' }, false],
  ['Cookie=tier, gold', { Cookie: 'a=1; tier=tin;tier="gold"' }, true],
  ['Cookie=tier, a=b', { Cookie: 'tier=a=b' }, true],
  ['Cookie=tier, gold', { Cookie: 'Tier=gold; xtier=gold; tier' }, false],
  ['RemoteAddr=127.0.0.1', {}, true],
  ['RemoteAddr=10.0.0.0/8, 127.9.9.9/8', {}, true],
  ['RemoteAddr=::ffff:127.0.0.0/104', {}, true],
  ['RemoteAddr=::/0, 127.0.0.2', {}, false],
  ['XForwardedRemoteAddr=192.0.2.0/24', { 'X-Forwarded-For': '203.0.113.1, 192.0.2.7' }, true],
  ['XForwardedRemoteAddr=192.0.2.0/24', { 'X-Forwarded-For': '192.0.2.7, 203.0.113.1' }, false],
  ['XForwardedRemoteAddr=192.0.2.0/24', { 'X-Forwarded-For': ['192.0.2.7', '192.0.2.7'] }, false],
  ['XForwardedRemoteAddr=192.0.2.0/24', { 'X-Forwarded-For': '::ffff:c000:207' }, true],
  ['XForwardedRemoteAddr=0.0.0.0/0', { 'X-Forwarded-For': 'unknown' }, false],
  ['XForwardedRemoteAddr=0.0.0.0/0', { 'X-Forwarded-For': '2001:db8::1' }, false],
  ['XForwardedRemoteAddr=2001:db8::/32', { 'X-Forwarded-For': '[2001:DB8:0::5]' }, true],
  ['XForwardedRemoteAddr=2001:db8::1', { 'X-Forwarded-For': '2001:db8::2' }, false],
  ['XForwardedRemoteAddr=127.0.0.1', {}, true],
])('%s on %j gives %s', async ([predicate, headers, matches]) => {
  expect(await (await matcherOf(predicate))('/', headers)).toEqual(matches ? {} : null);
});

test('maxTrustedIndex counts hops from the right', async () => {
  const match = await matcherOf({
    name: 'XForwardedRemoteAddr',
    args: { sources: '192.0.2.7', maxTrustedIndex: 2 },
  });
  expect(await match('/', { 'X-Forwarded-For': '203.0.113.1, 192.0.2.7, 10.0.0.1' })).toEqual({});
  expect(await match('/', { 'X-Forwarded-For': '10.0.0.1, 192.0.2.7' })).toBeNull();
});

test('Query decodes names and values, and bears a malformed escape', async () => {
  const match = await matcherOf('Query=a b, é=100%');
  expect(await match('/?x=%&a+b=%C3%A9=100%25')).toEqual({});
  expect(await match('/?a%20b=%E9%')).toBeNull();
});

test('times are compared to the millisecond, at each request', async () => {
  const start = Date.parse('2017-01-21T00:42:47.789Z');
  const match = await matcherOf(`Between=2017-01-20T17:42:47.789-07:00[America/Denver], ${start + 2}`);
  const after = await matcherOf({ name: 'After', args: { datetime: new Date(start) } });
  const before = await matcherOf('Before=2017-01-21T00:42:47.790000001Z');
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const verdicts = [];
  for (const offset of [0, 1, 2]) {
    vi.setSystemTime(start + offset);
    verdicts.push([await match('/'), await after('/'), await before('/')].map(Boolean));
  }
  expect(verdicts).toEqual([
    [false, false, true],
    [true, true, false],
    [false, true, false],
  ]);
});

test('Weight draws once for each request and group', async () => {
  const route = (id, weight) => ({
    id,
    uri: 'no://op',
    predicates: [weight],
    filters: [() => respond(200, {}, id)],
  });
  const { send } = await startGateway({
    routes: [
      route('a', 'Weight=g, 2'),
      route('never', 'Weight=g, 0'),
      route('b', { name: 'Weight', args: { 'weight.group': 'g', 'weight.weight': 7 } }),
      route('c', 'Weight=g, 1'),
      route('other', 'Weight=h, 90'),
    ],
  });
  const random = vi.spyOn(Math, 'random');
  onTestFinished(() => random.mockRestore());
  let chosen = '';
  for (let tenth = 0; tenth < 10; tenth++) {
    random.mockClear().mockReturnValue((tenth + 0.5) / 10);
    chosen += (await send('/')).body;
    expect(random).toHaveBeenCalledOnce();
  }
  expect(chosen).toBe('aabbbbbbbc');
});

test.for([
  ['After=2017-01-20T17:42:47', 'a time with its offset'],
  ['After=2017-02-30T00:00Z', 'a time with its offset'],
  ['Between=2, 1', "'datetime1' must be before 'datetime2'."],
  ['RemoteAddr=10.0.0.0/33', "an IP address or a range such as 192.168.1.0/24, not '10.0.0.0/33'"],
  ['RemoteAddr=', "'sources' is missing."],
  ['Method=GET POST', "a method such as GET, not 'GET POST'"],
  ['Weight=g, -1', "'weight' must be a whole number of at least 0"],
  ['ReadBody=x', "Spring's predicate 'ReadBody' is not supported."],
])('refuses %s', ([predicate, message]) => {
  expect(() => warningsOf({ predicates: [predicate] })).toThrow(message);
});
