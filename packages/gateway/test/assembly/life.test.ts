import { once } from 'node:events';
import { createServer } from 'node:net';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { createGateway } from 'hystrix-ts/gateway';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deadUrl, fileWith, send, serve, startGateway, startUpstream, until } from '../support/harness.js';
import { route, yaml } from './files.js';

const ANSWERING = route('filters: [Hystrix=answering]', 'no://op');

function gatewayOf(rest, options = {}) {
  const gateway = createGateway({ file: fileWith(yaml(ANSWERING, rest)), env: {}, ...options });
  onTestFinished(() => gateway.close(0).then(Hystrix.reset));
  return gateway;
}

describe('listen', () => {
  it('takes its arguments, then the environment, then the file, then loopback', async () => {
    const unset = 'server: { port: "${PORT}", address: "${HOST}" }';
    const urls = [
      await gatewayOf(unset).listen(0, '127.0.0.1'),
      await gatewayOf(unset, { env: { SERVER_PORT: '0', SERVER_ADDRESS: '127.0.0.1' } }).listen(),
      await gatewayOf('server.port: 0').listen(),
    ];
    for (const url of urls)
      expect([new URL(url).hostname, (await send(url, '/')).status]).toEqual(['127.0.0.1', 200]);
    expect(await gatewayOf('server: { port: 0, address: localhost }').listen()).toMatch(
      /^http:\/\/localhost:\d+$/,
    );
    await expect(gatewayOf(unset).listen()).rejects.toThrow(/:6: 'server\.port' needs 'PORT'/);
  });

  it('names a port that is in use, leaves nothing open, and may be tried again', async () => {
    const taken = Number(new URL((await serve(() => {})).url).port);
    const gateway = gatewayOf('management.server.port: 0');
    await expect(gateway.listen(taken)).rejects.toThrow(
      `Cannot listen on 127.0.0.1:${taken}: the port is already in use`,
    );
    expect(gateway.managementUrl).toBeUndefined();
    expect((await send(await gateway.listen(0), '/')).status).toBe(200);
    await expect(gateway.listen(0)).rejects.toThrow('already listening');
    await expect(gatewayOf(`management.server.port: ${taken}`).listen(0)).rejects.toThrow('for management');
  });

  it("puts the file's hystrix keys in force, until close", async () => {
    const gateway = gatewayOf('hystrix.command.probe.circuitBreaker.forceOpen: true');
    const probe = defineCommand(() => 'ran', { commandKey: 'probe', fallback: () => 'refused' });
    const before = probe();
    await gateway.listen(0);
    const during = probe();
    await gateway.close();
    expect([before, during, probe()]).toEqual(['ran', 'refused', 'ran']);
    await expect(gateway.listen(0)).rejects.toThrow('closed');
  });
});

describe('close', () => {
  async function holding(rest) {
    const held = [];
    const upstream = await startUpstream((_call, response) => held.push(response));
    const { gateway, send } = await startGateway({ file: fileWith(yaml(route('', upstream.url), rest)) });
    const underWay = send('/').catch(({ code }) => code);
    await until(() => expect(held).toHaveLength(1));
    return { gateway, underWay, answer: () => held[0].end('late') };
  }

  it('waits for a request under way, and is not healthy meanwhile', async () => {
    const { gateway, underWay, answer } = await holding('management.server.port: 0');
    const closed = gateway.close();
    expect((await send(gateway.managementUrl, '/health')).status).toBe(503);
    answer();
    expect(await underWay).toMatchObject({ status: 200, body: 'late' });
    await closed;
  });

  it("cuts it after the file's grace", async () => {
    const { gateway, underWay } = await holding('spring.lifecycle.timeout-per-shutdown-phase: 20ms');
    await gateway.close();
    expect(await underWay).toBe('ECONNRESET');
  });

  it('cuts it when a second call has less patience', async () => {
    const { gateway, underWay } = await holding('spring.lifecycle.timeout-per-shutdown-phase: 1h');
    await Promise.all([gateway.close(), gateway.close(0)]);
    expect(await underWay).toBe('ECONNRESET');
  });
});

describe('the management port', () => {
  it("serves the stream, the dashboard and the metrics, and the gateway's port does not", async () => {
    const routes = [{ uri: 'no://op', predicates: ['Path=/a'], filters: ['Hystrix=answering'] }];
    const { gateway, send: sendToGateway } = await startGateway({ routes, management: { port: 0 } });
    const url = gateway.managementUrl;
    await sendToGateway('/a');

    for (const path of ['/metrics', '/actuator/prometheus'])
      expect((await send(url, path)).body).toContain('"answering"');
    for (const path of ['/', '/hystrix/'])
      expect((await send(url, path)).headers['content-type']).toContain('text/html');
    expect((await send(url, '/actuator/health')).body).toBe('{"status":"UP"}');
    expect((await send(url, '/a')).status).toBe(404);
    expect((await send(url, '/metrics', { headers: { Host: 'rebound.example' } })).status).toBe(403);
    for (const path of ['/metrics', '/hystrix', '/hystrix.stream'])
      expect((await sendToGateway(path)).status).toBe(404);

    const reader = (await fetch(`${url}/hystrix.stream`)).body
      .pipeThrough(new TextDecoderStream())
      .getReader();
    let text = '';
    while (!text.includes('\ndata:') && !text.startsWith('data:')) text += (await reader.read()).value;
    expect(text).toContain('"name":"answering"');
    await gateway.close();
  });

  it.each(['', 'management.server.port: -1'])('is not opened for %j', async (rest) => {
    const gateway = gatewayOf(rest);
    await gateway.listen(0);
    expect(gateway.managementUrl).toBeUndefined();
  });
});

it("connects to the file's Redis only once it listens, with the file's password and database", async () => {
  let heard = '';
  const redis = createServer((socket) =>
    socket.on('data', (bytes) => (heard += bytes)).on('error', () => {}),
  );
  await once(redis.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void redis.close());
  const settings = `spring.redis: { host: 127.0.0.1, port: ${redis.address().port}, password: 'p@ss/#', database: 3 }`;
  const file = fileWith(yaml(route("filters: ['RequestRateLimiter=1, 5']", 'no://op'), settings));

  createGateway({ file, env: {} });
  const inMemory = await startGateway({ file, redis: false });
  expect((await inMemory.send('/')).headers['x-ratelimit-remaining']).toBe('4');
  expect(heard).toBe('');

  await startGateway({ file });
  await until(() => expect(heard).toMatch(/p@ss\/#[^]*SELECT\r\n\$1\r\n3/));
});

it('by default warns once of a failure that repeats, and goes on past a listener that throws', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const routes = [{ id: 'down', uri: await deadUrl() }];

  const quiet = await startGateway({ routes, onError: undefined });
  for (let count = 0; count < 3; count++) await quiet.send('/');
  expect(warn.mock.calls).toEqual([
    [expect.stringMatching(/^Route 'down' failed: .*ECONNREFUSED/), 'HystrixWarning'],
  ]);

  const throwing = await startGateway({ routes, onError: () => Promise.reject(new Error('Full.')) });
  expect((await throwing.send('/')).status).toBe(500);
  expect(warn.mock.lastCall[0]).toContain('Full.');
});
