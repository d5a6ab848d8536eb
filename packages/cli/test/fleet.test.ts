import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { connectBus, connectRedis, loadConfig } from 'hystrix-ts/config';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { findServer } from '../../../scripts/test-programs.js';
import { busUrl, eventually, ownExchange, ownHash, redisUrl } from '../../config/test/fleet/brokers.js';
import { relayTo } from '../../config/test/fleet/relay.js';
import { folderWith } from '../../config/test/scratch-folder.js';
import { runCli, SUBCOMMANDS } from '../src/index.js';

const [redisPort, busPort] = [await findServer('Redis'), await findServer('RabbitMQ')];

const TIMEOUT = 'execution.isolation.thread.timeoutInMilliseconds';
const key = (name, target = 'getUser') => `hystrix.command.${target}.${name}`;

async function hystrix(...args) {
  const [out, err] = [[], []];
  const terminal = { print: (text) => void out.push(text), printError: (text) => void err.push(text) };
  const code = await runCli(args, SUBCOMMANDS, terminal);
  return { code, out: out.join('\n'), err: err.join('\n') };
}

async function fleet() {
  const hash = await ownHash(redisPort);
  vi.stubEnv('HYSTRIX_REDIS_URL', redisUrl(redisPort));
  vi.stubEnv('HYSTRIX_REDIS_PREFIX', hash.prefix);
  return hash;
}

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('HYSTRIX_')) vi.stubEnv(name, undefined);
});

afterEach(() => {
  vi.unstubAllEnvs();
  Hystrix.reset();
});

describe.skipIf(!redisPort)('overrides', () => {
  it('are set, listed and unset', async () => {
    const { name } = await fleet();
    expect(await hystrix('config', 'set', key('timeout'), '500')).toEqual({
      code: 0,
      out: `${key(TIMEOUT)} = 500 (had no override)\nStored in Redis at ${redisUrl(redisPort)}, ${name}. Told 0 instances.`,
      err: expect.stringContaining('No instance is listening'),
    });
    expect((await hystrix('config', 'list')).out).toMatch(
      /^KEY +VALUE +SET AT\n\S+Milliseconds +500 +20\S+Z$/,
    );
    expect(JSON.parse((await hystrix('config', 'list', '--json')).out)).toEqual({ [key(TIMEOUT)]: 500 });
    expect((await hystrix('config', 'list', '--prefix', `${name}-other`)).out).toContain('No overrides');
    expect((await hystrix('config', 'unset', key('timeout'))).out).toContain('is unset (was 500)');
    expect((await hystrix('config', 'list')).out).toContain('No overrides');
  });

  it('force a circuit either way, whatever weaker sources say, and let it go', async () => {
    await fleet();
    const source = await connectRedis(redisUrl(redisPort));
    onTestFinished(() => source.close());
    const call = defineCommand(() => 'body', { commandKey: 'Client#list()', fallback: () => 'fallback' });
    Hystrix.configure({ [key('circuitBreaker.forceOpen', 'Client#list()')]: true });
    for (const [mode, answer] of Object.entries({ close: 'body', auto: 'fallback' })) {
      expect((await hystrix('circuit', mode, 'Client#list()')).out).toContain('Told 1 instance.');
      await eventually(() => expect(call()).toBe(answer));
    }
    expect(source.settings).toEqual({});
  });

  it.each([
    [
      ['config', 'set', key('circuitBreaker.forceOpn'), 'true'],
      `Did you mean '${key('circuitBreaker.forceOpen')}'?`,
    ],
    [['config', 'set', key('timeout'), '-5'], "a whole number from 1 to 2147483647, but is '-5'"],
    [['config', 'set', key('timeout', 'x'.repeat(1024)), '5'], 'at most 1024 characters'],
    [['config', 'unset', key('timeout'), 'getUser.timout'], 'There is no setting'],
    [['config', 'set', 'getUser.timeout', '5'], `Did you mean '${key(TIMEOUT)}'?`],
    [['config', 'unset', 'getUser'], 'A key looks like hystrix.command.'],
    [['circuit', 'open', ''], "Expected a command's key"],
    [['circuit', 'open', 'hystrix.command.getUser'], "Expected a command's key"],
    [['circuit', 'open', 'a\nb'], 'control character'],
    [['circuit', 'open', 'a', '--timeout', 'soon'], '--timeout must be'],
  ])('refuse %j and store nothing', async (args, message) => {
    const hash = await fleet();
    const { code, out, err } = await hystrix(...args);
    expect([code > 0, out, err, await hash.read()]).toEqual([true, '', expect.stringContaining(message), {}]);
  });

  it('are listed as text, with a warning for a bad one', async () => {
    const hash = await fleet();
    const value = JSON.stringify({ value: '\x1b[2J', time: 0 });
    await hash.write({ version: '1', [key('threadPoolKeyOverride')]: value, [key(TIMEOUT)]: '5' });
    const { out, err } = await hystrix('config', 'list');
    expect([out, err]).toEqual([
      expect.stringContaining('\\x1b[2J'),
      expect.stringContaining('must hold JSON'),
    ]);
  });

  it.each([
    ['config', 'list', 'URL'],
    ['config', 'set', 'URL', '1'],
    ['config', 'set', key('timeout'), 'URL'],
    ['config', 'list', '--prefix', 'URL'],
    ['config', 'explain', 'URL'],
    ['config', 'explain', '--file', 'URL'],
    ['circuit', 'open', 'URL'],
    ['refresh', 'URL', '--bus', busUrl(busPort)],
    ['refresh', '--bus', 'URL'],
    ['URL'],
  ])('never quote a misplaced URL: %s %s %s', async (...args) => {
    await fleet();
    const url = 'redis://:s3cret@127.0.0.1?token=s3cret';
    const ending = await hystrix(...args.map((arg) => arg.replace('URL', url)));
    expect(ending.code).toBeGreaterThan(0);
    expect(JSON.stringify(ending)).not.toContain('s3cret');
  });
});

describe.each([
  ['redis', ['circuit', 'open', 'getUser', '--redis'], 'HYSTRIX_REDIS_URL'],
  ['redis', ['config', 'explain', '--prefix', 'any', '--redis'], 'HYSTRIX_REDIS_URL'],
  ['amqp', ['refresh', '--bus'], 'HYSTRIX_BUS_URL'],
])('without its broker, %s %j', (scheme, args, variable) => {
  it.each([
    ['close', 'ECONNREFUSED'],
    ['silence', 'no answer within the timeout of 200 ms'],
  ])('says why (%s)', async (how, reason) => {
    const relay = await relayTo(undefined);
    await relay[how]();
    const address = `127.0.0.1:${relay.port}`;
    const { code, out, err } = await hystrix(...args, `${scheme}://u:s3cret@${address}`, '--timeout', '200');
    expect([code, out]).toEqual([1, '']);
    expect(err).toMatch(new RegExp(` at ${scheme}://${address} failed: .*${reason}`));
  });

  it('asks for a URL', async () => {
    expect(await hystrix(...args.slice(0, -1))).toMatchObject({
      code: 2,
      err: expect.stringContaining(variable),
    });
  });
});

describe.skipIf(!busPort)('hystrix refresh', () => {
  const refresh = (exchange, ...args) =>
    hystrix('refresh', '--bus', busUrl(busPort), '--exchange', exchange.name, ...args);

  it.each([
    [[], '**'],
    [['orders'], 'orders:**'],
    [['orders:**'], 'orders:**'],
    [['orders:3355'], 'orders:3355:**'],
    [['orders:3355:a1'], 'orders:3355:a1'],
  ])("sends %j in Spring's format, to %s", async (args, destinationService) => {
    const exchange = await ownExchange(busPort);
    expect(await refresh(exchange, ...args)).toEqual({
      code: 0,
      out: `Sent a refresh to ${destinationService}`,
      err: '',
    });
    await eventually(() => expect(exchange.messages).toHaveLength(1));
    const [{ fields, properties, content }] = exchange.messages;
    expect([fields.routingKey, properties.contentType]).toEqual([exchange.name, 'application/json']);
    expect(JSON.parse(content)).toEqual({
      type: 'RefreshRemoteApplicationEvent',
      timestamp: expect.any(Number),
      originService: expect.stringMatching(/^hystrix:0:[\da-f]{32}$/),
      destinationService,
      id: expect.stringMatching(/^[\da-f-]{36}$/),
    });
  });

  it('says when nobody listens, and with --wait who answered', async () => {
    const exchange = await ownExchange(busPort);
    await exchange.channel.deleteExchange(exchange.name);
    expect((await refresh(exchange)).err).toContain('No instance is listening');
    const bus = await connectBus(busUrl(busPort), { exchange: exchange.name, id: 'orders:1' });
    onTestFinished(bus.close);
    expect(await refresh(exchange, 'stock', '--wait', '50')).toMatchObject({
      code: 1,
      err: expect.stringContaining('No instance acknowledged within 50 ms'),
    });
    await eventually(async () =>
      expect((await refresh(exchange, '--wait', '200')).out).toContain(
        '1 instance acknowledged:\n  orders:1',
      ),
    );
  });
});

describe('hystrix config explain', () => {
  const FILES = {
    'application.yml': 'hystrix.command:\n  default.timeout: 100\n  getUser.timeout: 200\n',
    'application-prod.properties': `# Production\n${key('timeout')}=300\n`,
  };
  const explained = async (...args) =>
    JSON.parse((await hystrix('config', 'explain', '--json', ...args)).out);

  it.skipIf(!redisPort)('shows every source, strongest first', async () => {
    const { name } = await fleet();
    const folder = folderWith(FILES);
    const server = createServer((request, response) => {
      const source = (name, value) => ({ name, source: { [key('timeout')]: value } });
      response.end(JSON.stringify({ propertySources: [source(request.url, 600), source('shared', 500)] }));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    vi.stubEnv('HYSTRIX_CONFIG_SERVER_URL', `http://u:s3cret@127.0.0.1:${(server.address() as any).port}`);
    vi.stubEnv('HYSTRIX_COMMAND_GETUSER_TIMEOUT', '400');
    await hystrix('config', 'set', key('timeout'), '700');
    const { out } = await hystrix(
      'config',
      'explain',
      'getUser',
      '-f',
      folder,
      '--profile',
      'prod',
      '--name',
      'orders',
    );
    expect(out.split('\n')).toEqual([
      key(TIMEOUT),
      `  in force   700   Redis at ${redisUrl(redisPort)}, ${name}`,
      '  overrides  600   config server, /orders/prod',
      '  overrides  500   config server, shared',
      '  overrides  400   environment variable HYSTRIX_COMMAND_GETUSER_TIMEOUT',
      `  overrides  300   ${join(folder, 'application-prod.properties')}:2`,
      `  overrides  200   ${join(folder, 'application.yml')}:3`,
      `  overrides  100   ${join(folder, 'application.yml')}:2, as ${key(TIMEOUT, 'default')}`,
      '  overrides  1000  built in',
    ]);
  });

  it.each([
    ['getUser', {}, 200],
    ['other', {}, 100],
    ['getUser', { HYSTRIX_COMMAND_DEFAULT_TIMEOUT: '1' }, 200],
    ['get-user', { HYSTRIX_COMMAND_GETUSER_TIMEOUT: '2' }, 2],
    ['getUser', { HYSTRIX_COMMAND_GETUSER_TIMEOUT: '2', HYSTRIX_COMMAND_getUser_TIMEOUT: '3' }, 3],
  ])('agrees with the engine on %s under %j', async (commandKey, env, expected) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    const folder = folderWith(FILES);
    await loadConfig(folder).close();
    defineCommand(() => {}, { commandKey })();
    const { settings } = await explained(key('timeout', commandKey), '-f', folder);
    expect([settings[0].inForce.value, Hystrix.commands()[0].properties[TIMEOUT]]).toEqual([
      expected,
      expected,
    ]);
  });

  it('lists each configured key once, and says what it did not read', async () => {
    vi.stubEnv('HYSTRIX_COMMAND_GETUSER_TIMEOUT', '400');
    const folder = folderWith({ ...FILES, 'application.properties': `${key('timout')}=1\n` });
    const { settings } = await explained('-f', folder);
    expect(settings.map(({ key, inForce }) => [key, inForce.source])).toEqual([
      [key(TIMEOUT, 'default'), 'file'],
      [key(TIMEOUT), 'environment'],
    ]);
    expect((await explained('UserService.getUser', '-f', folder)).settings[0].inForce.value).toBe(400);
    const { out, err } = await hystrix('config', 'explain', '-f', folder);
    expect(out).toContain('Not given, so not read: --config-server, --redis.');
    expect(err).toContain('application.properties:1: warning: There is no setting');
    expect((await hystrix('config', 'explain', key('timout'))).err).toContain('Did you mean');
  });
});
