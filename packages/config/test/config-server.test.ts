import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { readConfigServer } from '@hystrix-ts/config';
import { HystrixConfigException, loadConfig, loadConfigServer } from 'hystrix-ts/config';
import { Hystrix } from 'hystrix-ts/core';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { configServer, serve } from './config-server-double.js';
import { folderWith, TIMEOUT, timeoutInForce, until } from './scratch-folder.js';

const SIZE = 'hystrix.threadpool.default.coreSize';
const only = (source) => ({ main: { 'application.yml': source } });
const read = (url, options = {}) => readConfigServer(url, { env: {}, ...options });
const timeoutFrom = async (...query) => (await read(...query)).settings[TIMEOUT];
const failureOf = (...query) =>
  read(...query).then(
    () => expect.unreachable(),
    (error) => error,
  );

async function load(url, options = {}) {
  const [errors, changes] = [[], []];
  const listeners = { onError: (error) => errors.push(error), onChange: (keys) => changes.push(keys) };
  const source = await loadConfigServer(url, { env: {}, ...listeners, ...options });
  onTestFinished(() => source.close());
  return { source, errors, changes };
}

afterEach(() => {
  Hystrix.reset();
  vi.restoreAllMocks();
});

describe('what is asked for', () => {
  const files = ['application', 'orders', 'application-a', 'orders-a', 'application-b', 'shared'];
  const branches = {
    main: Object.fromEntries(files.map((file, index) => [`${file}.yml`, { [TIMEOUT]: index + 1 }])),
    'release/1 #2': { 'application.yml': { [TIMEOUT]: 7 } },
  };

  it.each([
    [{}, '/application/default', 1],
    [{ name: 'orders' }, '/orders/default', 2],
    [{ name: 'orders', profiles: ['b', 'a'] }, '/orders/b,a', 4],
    [{ name: 'orders', profiles: 'a, b' }, '/orders/a,b', 5],
    [{ name: 'orders,shared' }, '/orders,shared/default', 6],
    [{ env: { SPRING_APPLICATION_NAME: 'orders', SPRING_PROFILES_ACTIVE: 'a' } }, '/orders/a', 4],
    [{ label: 'release/1 #2' }, '/application/default/release(_)1%20%232', 7],
    [{ label: 'gone,main' }, '/application/default/main', 1],
  ])('%j is %s', async (options, path, timeout) => {
    const { url, requests } = await configServer(branches, { prefix: '/config' });
    expect(await timeoutFrom(`${url}/`, options)).toBe(timeout);
    expect(requests.at(-1).url).toBe(`/config${path}`);
  });

  it.each([
    ['ann:p%40ss%2F%C3%A9:%@', {}, 'ann:p@ss/é:%'],
    ['', { username: 'ann', password: ' pw ' }, 'ann: pw '],
    ['ann:old@', { password: 'new' }, 'ann:new'],
    ['', { password: 'pw' }, 'user:pw'],
  ])('logs in with %j in the URL and %j', async (userInfo, options, login) => {
    const { url } = await configServer(branches, { login });
    expect(await timeoutFrom(url.replace('//', `//${userInfo}`), options)).toBe(1);
    await expect(read(url)).rejects.toThrow(/401\. Check the username/);
  });

  it('asks the next server when one is down or failing', async () => {
    const [down, failing] = [await serve(), await serve((_, response) => response.writeHead(500).end())];
    const { url } = await configServer(branches);
    await down.stop();
    expect(await timeoutFrom([new URL(down.url), `${failing.url}, ${url}`])).toBe(1);
  });

  it('does not take a weaker label because the server failed', async () => {
    const { url } = await serve((request, response) =>
      response.writeHead(request.url.endsWith('new') ? 500 : 200).end('{"propertySources":[]}'),
    );
    await expect(read(url, { label: ['new', 'old'] })).rejects.toThrow(/status 500/);
  });

  it.each([
    [{ profile: 'a' }, /Did you mean 'profiles'/],
    [{ timeout: '5s' }, /timeout must be from 1/],
    [{ pollInterval: 2 ** 31 }, /pollInterval must be from 1/],
    [{ label: 1 }, /label must be a string/],
    [{ password: 1234 }, /password must be a string\.$/],
  ])('refuses %j before it asks', async (options, message) => {
    const { url, requests } = await configServer(branches);
    await expect(loadConfigServer(url, options)).rejects.toThrow(message);
    expect(requests).toEqual([]);
  });
});

describe('the answer', () => {
  it.each([
    [true, ':2'],
    [false, ''],
  ])('is typed, checked and traced, with lines: %s', async (hasV2, line) => {
    const stray = TIMEOUT.slice(0, -1);
    const source = { 'db.url': '${UNSET}', 'hystrix.threadpool.default.core-size': '3', [stray]: 1, a: null };
    const { url } = await configServer(only(source), { hasV2 });
    const { settings, warnings, layers } = await read(url);
    expect(settings).toEqual({ [SIZE]: 3 });
    expect(warnings).toMatchObject([{ key: stray, message: expect.stringContaining(TIMEOUT) }]);
    expect(layers[0].origins.get(SIZE)).toBe(`https://git.example/config/application.yml${line}`);
  });

  it("lets the server's overrides win, however a key is spelled", async () => {
    const overrides = { 'hystrix.command.default.timeout': '9' };
    expect(await timeoutFrom((await configServer(only({ [TIMEOUT]: 'bad' }), { overrides })).url)).toBe(9);
  });

  it('fills in placeholders from the strongest source, then the environment', async () => {
    const main = {
      'application.yml': { [TIMEOUT]: '${app.slow}${DIGIT}${OTHER:0}', 'app.slow': 1 },
      'orders.yml': { 'app.slow': 2 },
    };
    const env = { APP_SLOW: '9', DIGIT: '5' };
    expect(await timeoutFrom((await configServer({ main })).url, { name: 'orders', env })).toBe(250);
  });

  const answer = (source) => JSON.stringify({ propertySources: [{ name: 'a', source }] });

  it('lets no key touch a prototype', async () => {
    const source = JSON.parse(
      '{"__proto__":{"x":1},"__proto__.x":1,"hystrix.threadpool.__proto__.coreSize":2}',
    );
    const { url } = await serve((_, response) => response.end(answer(source)));
    expect((await load(url)).source.settings).toEqual({ 'hystrix.threadpool.__proto__.coreSize': 2 });
    expect([{}.x, {}.coreSize]).toEqual([undefined, undefined]);
  });

  const manyKeys = Object.fromEntries(Array.from({ length: 20_001 }, (_, n) => [n, n]));
  it.each([
    ['a login page', (response) => response.end('<html>hunter2'), /not JSON/],
    ['other JSON', (response) => response.end('{"status":"UP"}'), /propertySources/],
    ['null', (response) => response.end('null'), /propertySources/],
    ['a source with no keys', (response) => response.end(answer(null)), /propertySources/],
    ['a map for a value', (response) => response.end(answer({ [SIZE]: { hunter2: 1 } })), /whole number/],
    [
      'not decrypted',
      (response) => response.end(answer({ [`invalid.${SIZE}`]: '<n/a>' })),
      /could not decrypt/,
    ],
    ['too many keys', (response) => response.end(answer(manyKeys)), /20000 keys/],
    ['a long key', (response) => response.end(answer({ ['k'.repeat(1025)]: 1 })), /1024 characters/],
    ['an error', (response) => response.writeHead(500).end('hunter2'), /status 500/],
    ['a cut connection', (response) => response.write('{', () => response.destroy()), /cannot be reached/],
    [
      'too much, once unpacked',
      (response) => response.setHeader('content-encoding', 'gzip').end(gzipSync(Buffer.alloc(2 ** 22 + 1))),
      /4194304 bytes/,
    ],
    ['silence', () => undefined, /timeout of 50 ms/, 50],
    ['an answer that stalls', (response) => response.write('{'), /timeout of 50 ms/, 50],
  ])('is refused, and shows no secret, if it is %s', async (_, respond, message, timeout = 20_000) => {
    const { url } = await serve((_, response) => respond(response));
    const error = await failureOf(`${url.replace('//', '//hunter2:hunter2@')}?token=hunter2`, { timeout });
    expect(error).toBeInstanceOf(HystrixConfigException);
    expect(error.message).toMatch(message);
    expect(inspect(error, { depth: null, showHidden: true })).not.toMatch(/hunter2|aHVudGVy/);
  });
});

describe('secrets', () => {
  it.each([
    'ann:hunter2@127.0.0.1',
    'ftp://ann:hunter2@127.0.0.1',
    'http://ann:hunter2/x@127.0.0.1',
    'http://127.0.0.1:1/hunter2@127.0.0.1',
    'http://127.0.0.1:1#hunter2@127.0.0.1',
    { url: 'http://ann:hunter2@127.0.0.1' },
    undefined,
  ])('are not shown of the bad URL %j', async (url) => {
    const error = await failureOf(url);
    expect(error.message).toMatch(/URL must look like/);
    expect(inspect(error)).not.toContain('hunter2');
  });

  it("are taken out of a repository's URL, and out of the handle and its warnings", async () => {
    const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const repository = 'https://ann:hunter2@/hunter2@git.example/config';
    const server = await configServer(only({ [SIZE]: 1, 'hystrix.x': 1 }), { repository });
    const url = server.url.replace('//', '//ann:hunter2@');
    const { source } = await load(url, { onError: undefined });
    const { layers } = await read(url);
    await server.stop();
    await expect(source.refresh()).rejects.toThrow(/cannot be reached/);
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining('https://git.example/config/application.yml:2'), 'HystrixWarning'],
      [expect.stringContaining(`${server.url}/application/default`), 'HystrixWarning'],
    ]);
    const all = [warn.mock.calls, layers, source, source.warnings];
    expect(inspect(all, { depth: null, showHidden: true })).not.toContain('hunter2');
  });

  it('do not follow a redirect to another server', async () => {
    const { url, requests } = await configServer(only({ [TIMEOUT]: 1 }));
    const front = await serve((request, response) =>
      response.writeHead(302, { location: url + request.url }).end(),
    );
    expect(await timeoutFrom(front.url, { password: 'hunter2' })).toBe(1);
    expect(requests[0].headers.authorization).toBeUndefined();
  });
});

describe('following the server', () => {
  it('ranks above files and variables and below code, and gives a removed key back', async () => {
    const keys = { [TIMEOUT]: 3 };
    const { source } = await load((await configServer(only(keys))).url);
    const env = { HYSTRIX_COMMAND_DEFAULT_TIMEOUT: '2' };
    await loadConfig(folderWith({ 'application.yml': `${TIMEOUT}: 1` }), { env }).close();
    expect(timeoutInForce()).toBe(3);
    Hystrix.configure({ [TIMEOUT]: 4 });
    expect(timeoutInForce()).toBe(4);
    Hystrix.configure({ [TIMEOUT]: null });
    delete keys[TIMEOUT];
    expect(await source.refresh()).toEqual([TIMEOUT]);
    expect(timeoutInForce()).toBe(2);
  });

  it('polls, keeps the last good settings whole through a bad value and an outage, and recovers', async () => {
    const keys = { [TIMEOUT]: 1 };
    const server = await configServer(only(keys));
    const { errors, changes } = await load(server.url, { pollInterval: 5 });
    Object.assign(keys, { [TIMEOUT]: 2, [SIZE]: 'many' });
    await until(() => expect(errors[0].message).toMatch(/application\.yml:2: .* whole number/));
    await server.stop();
    await until(() => expect(errors.at(-1).message).toMatch(/ECONNREFUSED/));
    expect(timeoutInForce()).toBe(1);
    keys[SIZE] = 5;
    await server.restart();
    await until(() => expect(changes).toEqual([[TIMEOUT, SIZE]]));
    expect(timeoutInForce()).toBe(2);
  });

  it('starts without a server that is down, and catches up', async () => {
    const server = await configServer(only({ [TIMEOUT]: 1 }));
    await server.stop();
    await expect(load(server.url, { failFast: true })).rejects.toThrow(/ECONNREFUSED/);
    const { source, errors, changes } = await load(server.url);
    expect([source.settings, errors.length]).toEqual([{}, 1]);
    await server.restart();
    await until(() => expect(changes).toEqual([[TIMEOUT]]));
    expect(timeoutInForce()).toBe(1);
  });

  it('polls after a start with failFast, and closing ends a request under way', async () => {
    const responses = [];
    const { url } = await serve((_, response) => {
      if (responses.push(response) === 1) response.end('{"propertySources":[]}');
    });
    const { source, errors } = await load(url, { failFast: true, pollInterval: 5, timeout: 60_000 });
    await until(() => expect(responses).toHaveLength(2));
    await source.close();
    await until(() => expect(responses[1].destroyed).toBe(true));
    expect(errors).toEqual([]);
  });
});
