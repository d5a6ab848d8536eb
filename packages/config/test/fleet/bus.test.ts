import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { connectBus, loadConfig } from 'hystrix-ts/config';
import { Hystrix } from 'hystrix-ts/core';
import { afterEach, describe, expect, it, onTestFinished } from 'vitest';
import { findServer } from '../../../../scripts/test-programs.js';
import { folderWith, TIMEOUT } from '../scratch-folder.js';
import { busUrl, eventually, ownExchange } from './brokers.js';
import { relayTo } from './relay.js';

const port = await findServer('RabbitMQ');

/** As a Spring service sends it. */
const refresh = (destinationService, id = randomUUID()) => ({
  type: 'RefreshRemoteApplicationEvent',
  timestamp: 1700000000000,
  originService: 'config-server:8888:0f3c',
  destinationService,
  id,
});

afterEach(() => Hystrix.reset());

/** An instance behind a relay, with a file that it does not watch. */
async function instance({ before = (relay) => {}, ...options } = {} as any) {
  const [exchange, relay] = [await ownExchange(port), await relayTo(port)];
  const file = join(folderWith({ 'a.properties': `${TIMEOUT}=1\n` }), 'a.properties');
  const errors: string[] = [];
  const onError = (error) => errors.push(error.message);
  const config = loadConfig(file, { env: {}, onError });
  before(relay);
  const bus = await connectBus(busUrl(relay.port), { exchange: exchange.name, onError, ...options });
  onTestFinished(() => Promise.all([bus.close(), config.close()]));
  return {
    ...{ exchange, relay, bus, errors },
    edit: (timeout) => writeFileSync(file, `${TIMEOUT}=${timeout}\n`),
    timeout: () => config.settings[TIMEOUT],
    /** The ids of the events that were acknowledged before one that is sent last. */
    async acknowledged() {
      exchange.publish(refresh('**', 'last'));
      await eventually(() => expect(exchange.acks().at(-1)?.ackId).toBe('last'));
      return exchange
        .acks()
        .map(({ ackId }) => ackId)
        .slice(0, -1);
    },
  };
}

describe.skipIf(!port)('the bus', () => {
  it("refreshes, and then acknowledges in Spring's format", async () => {
    const { exchange, bus, edit, timeout } = await instance({ name: 'orders', port: 3355 });
    expect(bus.id).toMatch(/^orders:3355:[\da-f]{32}$/);
    edit(2);
    exchange.publish(refresh('orders:3355:**', 'first'));
    await eventually(() => expect(exchange.acks()).toHaveLength(1));
    expect(timeout()).toBe(2);
    expect(exchange.acks()[0]).toEqual({
      type: 'AckRemoteApplicationEvent',
      timestamp: expect.any(Number),
      originService: bus.id,
      destinationService: '**',
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      ackId: 'first',
      ackDestinationService: 'orders:3355:**',
      event: 'org.springframework.cloud.bus.event.RefreshRemoteApplicationEvent',
    });
  });

  it.each([
    {
      id: 'orders:3355:a1',
      reached: [
        '**',
        '*:**',
        '',
        'orders',
        'orders:**',
        'orders:3355',
        'orders:3355:**',
        'orders:3355:a1',
        'o*:33?5:*',
        '**:a1',
        'orders:**:a1:**',
      ],
      missed: [
        'order:**',
        'Orders:**',
        'orders:335:**',
        'orders:3356',
        'orders:3355:a',
        'orders:3355:a1:x',
        'orders.:**',
        '**:a2:**',
        `${'*'.repeat(5000)}x`,
        `${'**:'.repeat(5000)}x`,
      ],
    },
    { id: 'orders:3355', reached: ['orders:3355:**', 'orders:*'], missed: ['orders:3355:*'] },
    {
      id: 'orders:prod,eu:80',
      reached: ['orders:eu:*', 'orders:prod', 'orders:prod,eu:80'],
      missed: ['orders:us', 'orders:eu:81', 'orders:80'],
    },
  ])('reaches $id by the destinations that Spring would', async ({ id, reached, missed }) => {
    const { exchange, acknowledged } = await instance({ id });
    for (const destination of [...missed, ...reached]) exchange.publish(refresh(destination, destination));
    expect(await acknowledged()).toEqual(reached);
  });

  it('passes over foreign and malformed messages', async () => {
    const { exchange, acknowledged, errors } = await instance();
    const bodies = [
      ...['', '{', '\xff\x00', '['.repeat(60_000)].map((text) => Buffer.from(text, 'latin1')),
      ...[null, 7, [], {}, refresh(7), refresh(['**']), refresh('**', 'x'.repeat(70_000))],
      { ...refresh('**'), type: 'AckRemoteApplicationEvent' },
      { ...refresh('**'), type: 'ShutdownRemoteApplicationEvent' },
      { ...refresh('**'), type: 'EnvironmentChangeRemoteApplicationEvent', values: { [TIMEOUT]: '9' } },
    ];
    bodies.forEach(exchange.publish);
    expect([await acknowledged(), errors]).toEqual([[], []]);
  });

  it('does not acknowledge a refresh that failed', async () => {
    const { exchange, edit, timeout, errors, acknowledged } = await instance();
    edit('soon');
    exchange.publish(refresh('**'));
    await eventually(() => expect(errors).toEqual([expect.stringContaining('a.properties:1')]));
    expect(timeout()).toBe(1);
    edit(2);
    expect(await acknowledged()).toEqual([]);
  });

  it.each([
    ['cut at the start', { before: (relay) => relay.cut() }, () => {}],
    ['silent at the start', { before: (relay) => relay.silence(), timeout: 500 }, () => {}],
    ['cut', {}, (relay) => relay.cut()],
    ['silently dead', { heartbeat: 30, timeout: 500 }, (relay) => relay.silence()],
  ])('refreshes after a connection that was %s', async (_, options, breakIt) => {
    const { relay, edit, timeout, errors } = await instance(options);
    breakIt(relay);
    await eventually(() => expect(errors).toContainEqual(expect.stringContaining('RabbitMQ at amqp://127')));
    edit(2);
    relay.restore();
    await eventually(() => expect(timeout()).toBe(2));
  });

  it('declares a deleted exchange again', async () => {
    const { exchange, edit, timeout, errors } = await instance({ heartbeat: 30 });
    edit(2);
    await exchange.channel.deleteExchange(exchange.name);
    await eventually(() => expect(timeout()).toBe(2));
    expect(errors).toEqual([expect.stringContaining('NOT_FOUND')]);
  });

  it.each(['restore', 'cut', 'silence'])('closes quietly and leaves no connection (%s)', async (how) => {
    const { bus, relay, errors } = await instance({ timeout: how === 'silence' ? 1000 : 20_000 });
    errors.length = 0;
    relay[how]();
    await Promise.all([bus.close(), bus.close()]);
    await eventually(() => expect(relay.sockets.size).toBe(0));
    expect(errors).toEqual([]);
  });

  it('names a wrong virtual host', async () => {
    const errors = [];
    await (await connectBus(`${busUrl(port)}/${randomUUID()}`, { onError: (e) => errors.push(e) })).close();
    expect(errors[0].message).toContain('the virtual host does not exist');
  });

  it('keeps the password out of a refusal', async () => {
    const errors = [];
    const options = { timeout: 20_000, onError: (error) => errors.push(error) };
    await (await connectBus(`amqp://nobody:s3cret@127.0.0.1:${port}`, options)).close();
    expect(errors[0].message).toMatch(/^RabbitMQ at amqp:\/\/127.0.0.1:\d+ failed: .*ACCESS.REFUSED/);
    expect(inspect(errors, { showHidden: true })).not.toContain('s3cret');
  });
});
