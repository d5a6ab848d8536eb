import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { findServer } from '../../../../scripts/test-programs.js';
import { busUrl, eventually, ownExchange, ownHash, redisUrl } from '../../../config/test/fleet/brokers.js';
import { relayTo } from '../../../config/test/fleet/relay.js';
import { attempt } from '../support/process.js';
import { createProject } from '../support/project.js';

const [redisPort, busPort] = [await findServer('Redis'), await findServer('RabbitMQ')];

const CLI = 'node_modules/hystrix-ts/dist/hystrix.bin.cjs';
const INSTANCE = readFileSync(new URL('fixtures/instance.mjs', import.meta.url), 'utf8');

/** Three instances that reach the brokers through relays, and an operator who reaches them directly. */
async function startFleet() {
  const project = createProject({ 'instance.mjs': INSTANCE }, ['redis', 'amqplib']);
  const [hash, exchange] = [await ownHash(redisPort), await ownExchange(busPort)];
  const relays = { redis: await relayTo(redisPort), bus: await relayTo(busPort) };
  const file = join(project.dir, 'application.properties');
  const edit = (timeout) => writeFileSync(file, `hystrix.command.getStock.timeout=${timeout}\n`);
  const envFor = (redis, bus) => ({
    HYSTRIX_REDIS_URL: redisUrl(redis),
    HYSTRIX_REDIS_PREFIX: hash.prefix,
    HYSTRIX_BUS_URL: busUrl(bus),
    HYSTRIX_BUS_EXCHANGE: exchange.name,
  });
  const [children, states] = [[], []];
  function start(port) {
    const at = states.push({}) - 1;
    const env = { ...envFor(relays.redis.port, relays.bus.port), CONFIG: file, PORT: String(port) };
    const child = fork('instance.mjs', { cwd: project.dir, env, execArgv: [] });
    children.push(child.on('message', (state) => (states[at] = state)));
    onTestFinished(() => void child.kill());
  }
  const each = (field) => states.map((state) => state[field]);
  const show = (field, ...values) => eventually(() => expect(each(field)).toEqual(values));
  edit(50_000);
  [3355, 3356, 3357].forEach(start);
  await show('answer', 'user', 'user', 'user');
  return {
    ...{ hash, exchange, relays, edit, start, each, show },
    hystrix: (...args) => project.node([CLI, ...args], { env: envFor(redisPort, busPort) }),
    /** Waits until each instance's count has grown. */
    async grow(field, from = each(field)) {
      await eventually(() => each(field).forEach((count, at) => expect(count).toBeGreaterThan(from[at])));
    },
    /** Gives each instance's exit code, once it has nothing left to do but listen to the brokers. */
    stop: () =>
      Promise.all(children.map(async (child) => (child.disconnect(), (await once(child, 'exit'))[0]))),
  };
}

describe.skipIf(!redisPort || !busPort)('three processes', () => {
  test('obey one command together, and a refresh by its destination', async () => {
    const { hystrix, show, each, edit, exchange, grow, stop } = await startFleet();
    expect((await hystrix('circuit', 'open', 'getUser')).stdout).toContain('Told 3 instances.');
    await show('answer', 'guest', 'guest', 'guest');
    await hystrix('circuit', 'auto', 'getUser');
    await show('answer', 'user', 'user', 'user');

    edit(60_000);
    await hystrix('refresh', 'orders:3355');
    await show('timeout', 60_000, 50_000, 50_000);
    await hystrix('refresh');
    await show('timeout', 60_000, 60_000, 60_000);
    await eventually(() => expect(exchange.acks()).toHaveLength(4));
    await grow('calls');
    expect([each('failures'), await stop()]).toEqual([
      [0, 0, 0],
      [0, 0, 0],
    ]);
  });

  test('lose no call and no override while the brokers are cut off, even if Redis comes back empty', async () => {
    const { hystrix, show, each, edit, relays, hash, grow, start, stop } = await startFleet();
    await hystrix('circuit', 'open', 'getUser');
    await show('answer', 'guest', 'guest', 'guest');

    let outages = each('outages');
    relays.bus.cut();
    await grow('outages', outages);
    edit(60_000);
    await hystrix('refresh');
    await grow('calls');
    expect(each('timeout')).toEqual([50_000, 50_000, 50_000]);
    relays.bus.restore();
    await show('timeout', 60_000, 60_000, 60_000);

    outages = each('outages');
    relays.redis.cut();
    await grow('outages', outages);
    await hash.client.del(hash.name);
    await hystrix('config', 'set', 'hystrix.command.getStock.timeout', '70000');
    await grow('calls');
    expect(each('answer')).toEqual(['guest', 'guest', 'guest']);
    relays.redis.restore();
    await show('timeout', 70_000, 70_000, 70_000);

    start(3358);
    await show('answer', 'guest', 'guest', 'guest', 'guest');
    await show('timeout', 70_000, 70_000, 70_000, 70_000);
    expect(each('failures')).toEqual([0, 0, 0, 0]);
    relays.redis.cut();
    relays.bus.cut();
    expect(await stop()).toEqual([0, 0, 0, 0]);
  });
});

test.each([
  ['redis', ['config', 'list', '--redis', redisUrl(6379)]],
  ['amqplib', ['refresh', '--bus', busUrl(5672)]],
])('a missing %s is named', async (client, args) => {
  const { code, stderr } = await attempt(process.execPath, [CLI, ...args], { cwd: createProject().dir });
  expect([code, stderr]).toEqual([1, expect.stringContaining(`npm install ${client}`)]);
});
