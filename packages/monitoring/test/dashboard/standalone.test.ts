import { get } from 'node:http';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { streamAddresses } from '../../src/index.js';
import { hasRow, quickenReports, reportWhere, story } from './reports.js';
import { command, instance, standalone } from './streams.js';

const hosts = (number) => (report) => report.rows[0]?.hosts === number;
const isDown = (report) => report.instances[0].state === 'down';

describe('with reports coming quickly', () => {
  beforeEach(quickenReports);

  it('drops the numbers of an instance that goes down, and takes it back', async () => {
    const steady = await instance(command('pay', { success: 10 }));
    const shaky = await instance(command('pay', { failure: 5, isCircuitBreakerOpen: true }));
    const { url } = await standalone(shaky.url, steady.url);
    await reportWhere(url, hosts(2));

    shaky.fail();
    const during = await reportWhere(url, (report) => report.instances[0].problem?.includes('503'));
    expect(during.instances.map(({ state }) => state)).toEqual(['down', 'up']);
    expect(during.rows).toMatchObject([{ hosts: 1, openHosts: 0, errorRate: 0 }]);

    shaky.send(command('pay', { success: 1 }));
    shaky.recover();
    expect(story(await reportWhere(url, hosts(2)))).toEqual([
      `pay found-open on ${shaky.name}`,
      `${shaky.name} down the stream ended`,
      `${shaky.name} up`,
      `pay closed on ${shaky.name}`,
    ]);
  });

  it('tells a forced circuit from a tripped one', async () => {
    const only = await instance(command('pay'));
    const { url } = await standalone(only.url);
    await reportWhere(url, hasRow('pay'));
    only.send(command('pay', { isCircuitBreakerOpen: true }));
    await reportWhere(url, ({ timeline }) => timeline.length === 1);
    only.send(command('pay', { propertyValue_circuitBreakerForceOpen: true }));
    const report = await reportWhere(url, ({ timeline }) => timeline.length === 2);
    expect(story(report)).toEqual([`pay open on ${only.name}`, `pay forced-open on ${only.name}`]);
  });

  it.each([
    ['data: {"type":\n\n', 'is not JSON'],
    ['data: null\n\ndata: [1]\n\n', 'without a type'],
    [command(7), 'usable name'],
    [command('x'.repeat(1001)), 'usable name'],
    [`data: ${'x'.repeat(3_000_000)}\ndata: ${JSON.stringify(command('tail'))}\n\n`, 'over 65536'],
    [`${'data: xxxxxxxxx\n'.repeat(10_000)}\n`, 'over 65536'],
  ])('skips bad frame %#, says so and reads on', async (frame, problem) => {
    const { url } = await standalone((await instance(frame, command('next'))).url);
    const { rows, instances } = await reportWhere(url, hasRow('next'));
    expect(rows).toHaveLength(1);
    expect(instances).toMatchObject([{ state: 'up', problem: expect.stringContaining(problem) }]);
  });

  it('reads any line ending, split anywhere', async () => {
    const only = await instance();
    const bytes = Buffer.from(
      '\uFEFFdata:{"type":"HystrixCommand",\r\ndata: "name":"größe€"}\r\n\r\nid: 1\rdata: {"type":"ping"}\r\r' +
        'event: message\ndata: {"type":"HystrixThreadPool","name":"last"}\n\n',
    );
    only.answer = async (_request, response) => {
      for (const byte of bytes) await new Promise((done) => response.write(Buffer.of(byte), done));
    };
    const { rows, instances } = await reportWhere((await standalone(only.url)).url, hasRow('last'));
    expect(rows.map(({ name }) => name)).toEqual(['größe€', 'last']);
    expect(instances[0].problem).toBeUndefined();
  });

  it('keeps 3,000 rows of an instance, and the worst 3,000 of all', async () => {
    const flood = await instance(
      ...Array.from({ length: 3001 }, (_, at) => ({ type: 'HystrixCommand', name: `c${at}` })),
    );
    const other = await instance(command('sick', { failure: 1 }));
    const { url } = await standalone(flood.url, other.url);
    const report = await reportWhere(url, (each) => each.instances[0].problem && hasRow('sick')(each));
    expect([report.rows.length, report.omitted]).toEqual([3000, 1]);
    expect(report.instances[0].problem).toContain('all but 3000');
  });

  it('follows no redirect, and no URL from a browser', async () => {
    const [named, other] = [await instance(), await instance(command('secret'))];
    named.answer = (_request, response) => response.writeHead(302, { location: other.url }).end();
    const { url } = await standalone(named.url);
    const query = `?stream=${other.url}&origin=${other.url}&url=${other.url}`;
    const { instances } = await reportWhere(url + query, isDown);
    expect(instances).toMatchObject([{ problem: 'answered 302 Found; redirects are not followed' }]);
    expect((await fetch(`${url}proxy.stream${query}`)).status).toBe(404);
    expect(other.requests).toEqual([]);
  });

  it('says when a URL leads to a web page', async () => {
    const site = await instance();
    site.answer = (_request, response) =>
      response.writeHead(200, { 'content-type': 'text/html' }).end('Sign in');
    const { instances } = await reportWhere((await standalone(site.url)).url, isDown);
    expect(instances[0].problem).toContain('other than a stream');
  });

  it("uses a URL's credentials and query, and shows neither", async () => {
    const only = await instance(command('pay', { isCircuitBreakerOpen: true }));
    const { url, changes } = await standalone(`http://ops:s3cret%40@${only.name}/stream?token=s3cret`);
    await reportWhere(url, hasRow('pay'));
    only.fail();
    expect(JSON.stringify([await reportWhere(url, isDown), changes])).not.toMatch(/s3cret|ops/);
    expect(only.requests[0].url).toBe('/stream?token=s3cret');
    expect(only.requests[0].headers.authorization).toBe(`Basic ${btoa('ops:s3cret@')}`);
  });

  it.each([
    ['localhost:1', 200],
    ['[::1]:7979', 200],
    ['127.0.0.1', 200],
    ['rebound.example:7979', 403],
    ['localhost.example', 403],
    ['127.0.0.1.example', 403],
  ])('on loopback, answers the Host header %s with %i', async (host, status) => {
    const { url } = await standalone((await instance()).url);
    for (const accept of ['text/html', 'text/event-stream']) {
      const response = await new Promise<any>((resolve) => get(url, { headers: { host, accept } }, resolve));
      expect(response.destroy().statusCode).toBe(status);
    }
  });
});

describe('on fake time', () => {
  beforeEach(() => {
    vi.useFakeTimers({
      toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date', 'performance'],
    });
    onTestFinished(() => void vi.useRealTimers());
  });

  async function until(condition) {
    while (!condition()) await nextTurn();
  }

  it('gives up on a stream that has been silent for 10 s, and connects again', async () => {
    const only = await instance(command('pay'));
    const { url, changes } = await standalone(only.url);
    await until(() => changes.length === 1);
    vi.advanceTimersByTime(9999);
    expect(changes).toMatchObject([{ state: 'up' }]);
    await vi.advanceTimersByTimeAsync(1);
    expect(changes[1]).toMatchObject({ state: 'down', problem: 'silent for 10 s' });
    await vi.advanceTimersByTimeAsync(250);
    await until(() => changes.length === 3);
    await vi.advanceTimersByTimeAsync(1000);
    expect((await reportWhere(url)).instances[0].state).toBe('up');
  });

  it('forgets a command that a live stream has stopped naming', async () => {
    const only = await instance(command('gone'));
    const { url, changes } = await standalone(only.url);
    await until(() => changes.length === 1);
    const namesAfterASecond = async () => {
      only.send(command('kept'));
      await vi.advanceTimersByTimeAsync(1000);
      return (await reportWhere(url)).rows.map(({ name }) => name).join();
    };
    while ((await namesAfterASecond()) !== 'gone,kept');
    const since = Date.now();
    while ((await namesAfterASecond()) !== 'kept');
    expect(Date.now() - since).toBeGreaterThan(15_000);
    expect(Date.now() - since).toBeLessThanOrEqual(21_000);
    expect(only.requests).toHaveLength(1);
  });

  it('waits twice as long after each failure, up to 5 s', async () => {
    vi.spyOn(Math, 'random').mockReturnValue(0);
    onTestFinished(() => void vi.restoreAllMocks());
    const only = await instance();
    only.fail();
    await standalone(only.url);
    const waits = vi.spyOn(globalThis, 'setTimeout');
    for (const wait of [250, 500, 1000, 2000, 4000, 5000, 5000]) {
      await until(() => waits.mock.calls.length > 0);
      expect(waits.mock.lastCall[1]).toBe(wait);
      vi.advanceTimersByTime(wait);
      waits.mockClear();
    }
    expect(only.requests).toHaveLength(7);
  });
});

describe('stream URLs', () => {
  it('get the shortest names that tell them apart, and count once', () => {
    const urls = [
      'a/x',
      'a/x#again',
      'b/x',
      'b/y',
      'c/t?cluster=eu&key=1',
      'c/t?cluster=us',
      'd/?key=1',
      'd/?key=2',
    ];
    const names = streamAddresses(urls.map((url) => `http://${url}`)).map(({ name }) => name);
    expect(names).toEqual(['a', 'b/x', 'b/y', 'c/t?cluster=eu', 'c/t?cluster=us', 'd/ (6)', 'd/ (7)']);
  });

  it.each([
    'ops:s3cret@host/x',
    'ftp://ops:s3cret@host',
    'http://ops:1/s3cret@host',
    'http://ops:s3cret%@host',
  ])('%s is refused without being quoted', (url) =>
    expect(() => streamAddresses(['http://fine', url])).toThrow(/^Stream URL 2 (?!.*s3cret)/),
  );
});
