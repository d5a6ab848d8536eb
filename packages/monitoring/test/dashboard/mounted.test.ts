import { setImmediate as nextTurn } from 'node:timers/promises';
import { defineCommand, Hystrix } from 'hystrix-ts';
import { hystrixDashboard } from 'hystrix-ts/dashboard';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { FakeClient } from '../stream/client.js';
import { story } from './reports.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date', 'performance'] }));
afterEach(() => {
  Hystrix.reset();
  vi.useRealTimers();
});

async function open(dashboard = hystrixDashboard(), method = 'GET') {
  const client = new FakeClient();
  dashboard({ method, headers: { accept: 'text/event-stream' } }, client);
  onTestFinished(() => client.end());
  await nextTurn();
  return client;
}

function flaky(commandKey, options = {}) {
  const body = (fails, _partition?) => {
    if (fails) throw new Error('Down');
  };
  const commandProperties = { 'circuitBreaker.requestVolumeThreshold': 1 };
  return defineCommand(body, { commandKey, commandProperties, fallback: () => {}, ...options });
}

it.each(['{"a":1}', 'null', 'long'.repeat(60)])('shows the group %s as it is written', async (groupKey) => {
  flaky('pay', { groupKey })(false);
  const [{ rows }] = (await open(hystrixDashboard())).takeFrames();
  expect(rows.find(({ kind }) => kind === 'command')).toMatchObject({ group: groupKey, pool: groupKey });
});

describe('the timeline', () => {
  it('names the right one of two commands that have the same class and method', async () => {
    const dashboard = hystrixDashboard();
    const [first, second] = [0, 1].map(() => flaky(undefined));
    first(false);
    second(true);
    const [report] = (await open(dashboard)).takeFrames();
    expect(report.rows[0]).toMatchObject({ name: expect.stringMatching(/#2$/), circuit: 'open' });
    expect(story(report)).toEqual([`${report.rows[0].name} open`]);
  });

  it('has what happened before any page was open, with failed trials folded into one', async () => {
    const dashboard = hystrixDashboard();
    const pay = flaky('pay');
    for (const fails of [true, true, true, true, false]) {
      pay(fails);
      vi.advanceTimersByTime(5000);
    }
    flaky('ship', { partitionKey: (_fails, region) => region })(true, 'eu');
    Hystrix.configure({ 'hystrix.command.pay.circuitBreaker.forceOpen': true });
    expect(vi.getTimerCount()).toBe(0);

    const [report] = (await open(dashboard)).takeFrames();
    expect(story(report)).toEqual([
      'pay open',
      'pay trial-failed 3',
      'pay half-open',
      'pay closed',
      'ship eu open',
      'pay forced-open',
    ]);
    expect(report.rows.slice(0, 2)).toMatchObject([
      { circuit: 'forced-open' },
      { counts: { openPartitions: 1 } },
    ]);
  });

  it('keeps the last 200 changes', async () => {
    const dashboard = hystrixDashboard();
    for (let number = 0; number < 201; number++) flaky(`c${number}`)(true);
    const client = await open(dashboard);
    while (client.chunks.length === 0) await nextTurn();
    const changes = story(client.takeFrames()[0]);
    expect([changes.length, changes[0]]).toEqual([200, 'c1 open']);
  });
});

describe('pages', () => {
  it('get two minutes of history when they open beside another', async () => {
    const busy = flaky('busy');
    await open();
    for (let second = 0; second < 130; second++) {
      busy(false);
      await vi.advanceTimersByTimeAsync(1000);
    }
    const [{ past }] = (await open()).takeFrames();
    const { rate } = new Map<string, any>(past.tracks).get('command:busy');
    expect(rate).toHaveLength(121);
    expect(Math.min(...rate)).toBeGreaterThan(0.8);
  });

  it('miss reports while they are behind, and are then told the past again', async () => {
    const client = await open();
    client.hasRoom = false;
    await vi.advanceTimersByTimeAsync(30_000);
    expect(client.takeFrames().map((report) => 'past' in report)).toEqual([true, false]);
    client.hasRoom = true;
    client.emit('drain');
    await vi.advanceTimersByTimeAsync(2000);
    expect(client.takeFrames().map((report) => 'past' in report)).toEqual([true, false]);
  });

  it('are limited in number, and leave no timer behind', async () => {
    const dashboard = hystrixDashboard({ maxConcurrentConnections: 2 });
    const clients = [await open(dashboard), await open(dashboard), await open(dashboard)];
    expect(clients.map(({ status }) => status)).toEqual([200, 200, 503]);
    clients[0].end();
    expect((await open(dashboard)).status).toBe(200);
    expect(vi.getTimerCount()).toBe(1);
    dashboard.close();
    expect(vi.getTimerCount()).toBe(0);
  });

  it.each([
    ['HEAD', 200],
    ['POST', 405],
  ])('start nothing with %s', async (method, status) => {
    expect((await open(undefined, method)).status).toBe(status);
    expect(vi.getTimerCount()).toBe(0);
  });
});

it.each([
  [{ maxConcurrentConnections: 0 }, 'a whole number above 0'],
  [{ maxConcurrentConnection: 1 }, "Did you mean 'maxConcurrentConnections'"],
])('refuses the options %o', (options, message) => {
  expect(() => hystrixDashboard(options)).toThrow(message);
});
