import { renameSync, writeFileSync } from 'node:fs';
import { Hystrix } from 'hystrix-ts/core';
import { expect, it, vi } from 'vitest';
import { fileWith, startGateway, startUpstream, until } from '../support/harness.js';
import { route, yaml } from './files.js';

const version = (name, rest = '', uri = 'no://op') =>
  yaml(route(`filters:\n- Hystrix=h\n- AddResponseHeader=X-Version, ${name}`, uri), rest);
const versionOf = async (gateway) => (await gateway.send('/')).headers['x-version'];
const timeout = () => Hystrix.commands()[0].properties['execution.isolation.thread.timeoutInMilliseconds'];

it('follows the file, keeps the old routes while it is bad, and recovers', async () => {
  const file = fileWith(version('one'));
  const onReload = vi.fn();
  const gateway = await startGateway({ file, onReload });

  writeFileSync(file, version('two').replace('AddResponse', 'AddRespons'));
  await until(() => expect(gateway.errors).toHaveLength(1));
  expect(gateway.errors[0]).toMatchObject({
    file,
    line: 7,
    message: expect.stringContaining('old routes stay'),
  });
  expect(await versionOf(gateway)).toBe('one');

  writeFileSync(`${file}.new`, version('six'));
  renameSync(`${file}.new`, file);
  await until(() => expect(onReload).toHaveBeenCalled());
  expect(await versionOf(gateway)).toBe('six');
  expect([onReload.mock.calls.length, gateway.errors.length]).toEqual([1, 1]);
});

it("changes the routes and the engine's settings together, or neither", async () => {
  const file = fileWith(version('one', 'hystrix.command.h.timeout: 2000'));
  const gateway = await startGateway({ file, watch: false });
  const before = version('one', 'hystrix.command.h.timeout: 2000');

  for (const bad of [
    version('two', 'hystrix.command.h.timeout: 3000', 'nowhere'),
    version('two', 'hystrix.command.h.timeout: soon'),
    version('two', 'hystrix.command.h.timeout: 3000\nmanagement.server.port: x'),
    before.slice(0, before.indexOf('ne\n')),
    before.slice(0, before.indexOf('    - Hystrix')),
    '',
  ]) {
    writeFileSync(file, bad);
    expect(() => gateway.gateway.reload()).toThrow(/application\.yml:\d+: /);
    expect([await versionOf(gateway), timeout()]).toEqual(['one', 2000]);
  }

  writeFileSync(file, version('two', '# No timeout.'));
  gateway.gateway.reload();
  expect([await versionOf(gateway), timeout()]).toEqual(['two', 1000]);
});

it('keeps its routes when the file loses them, unless it says so', async () => {
  const file = fileWith(version('one'));
  const gateway = await startGateway({ file, watch: false });
  writeFileSync(file, 'spring.cloud.gateway.httpclient.connect-timeout: 5\n');
  expect(() => gateway.gateway.reload()).toThrow("write 'routes: []'");
  expect(await versionOf(gateway)).toBe('one');
  writeFileSync(file, 'spring.cloud.gateway.routes: []\n');
  gateway.gateway.reload();
  expect((await gateway.send('/')).status).toBe(404);
});

it('lets a request under way finish on the routes that it began with', async () => {
  const held = [];
  const upstream = await startUpstream((_call, response) => held.push(response));
  const patient = 'hystrix.command.h.timeout: 60000';
  const file = fileWith(version('one', patient, upstream.url));
  const gateway = await startGateway({ file, watch: false });
  const underWay = gateway.send('/');
  await until(() => expect(held).toHaveLength(1));

  writeFileSync(file, version('two', patient));
  gateway.gateway.reload();
  held[0].end('late');

  expect(await underWay).toMatchObject({ body: 'late', headers: { 'x-version': 'one' } });
  expect(await versionOf(gateway)).toBe('two');
});

it("keeps rate limits' buckets, repeats no warning, and says that a new port needs a restart", async () => {
  const limited = route("typo: 1\nfilters: ['RequestRateLimiter=1, 100, 100']", 'no://op');
  const file = fileWith(yaml(limited));
  const gateway = await startGateway({ file, watch: false });
  expect((await gateway.send('/')).status).toBe(200);

  writeFileSync(file, `server.address: localhost\n${yaml(limited)}`);
  gateway.gateway.reload();

  expect((await gateway.send('/')).status).toBe(429);
  expect(gateway.warnings).toEqual([
    expect.stringContaining('typo'),
    expect.stringContaining('needs a restart'),
  ]);
});
