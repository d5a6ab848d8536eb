import { defineCommand } from 'hystrix-ts/core';
import { expect, it } from 'vitest';
import {
  configure,
  deferred,
  elapse,
  fail,
  listen,
  never,
  sleep,
  statusOf,
  TOUCHY,
  useFreshEngine,
  warnings,
  watch,
} from './support/harness.js';

useFreshEngine();

function partitioned(options = {}) {
  return defineCommand(async (_tenant, task = () => 'value') => task(), {
    commandKey: 'call',
    partitionKey: (tenant) => tenant,
    commandProperties: TOUCHY,
    ...options,
  });
}

const trip = (call, tenant) => Promise.allSettled([call(tenant, fail), call(tenant, fail)]);
const circuits = () => Object.fromEntries(statusOf('call').partitions);

it('opens and closes the circuit of one partition alone', async () => {
  const changes = listen('circuit');
  const call = partitioned();
  await trip(call, 'a');
  await expect(call('a')).rejects.toMatchObject({ failureType: 'SHORTCIRCUIT' });
  expect([await call('b'), await call(undefined)]).toEqual(['value', 'value']);
  expect([circuits(), statusOf('call').circuit]).toEqual([{ a: 'OPEN', b: 'CLOSED' }, 'CLOSED']);
  await elapse(1000);
  await call('a');
  expect(changes.map(({ partition, to }) => `${partition} ${to}`)).toEqual([
    'a OPEN',
    'a HALF_OPEN',
    'a CLOSED',
  ]);
});

it.each([
  ['REJECTED_THREAD_EXECUTION', { threadPoolProperties: { coreSize: 1 } }],
  [
    'REJECTED_SEMAPHORE_EXECUTION',
    {
      commandProperties: {
        'execution.isolation.strategy': 'SEMAPHORE',
        'execution.isolation.semaphore.maxConcurrentRequests': 1,
      },
    },
  ],
])('gives each its own limit: %s', async (failureType, options) => {
  const call = partitioned(options);
  watch(call('slow', never));
  await expect(call('slow')).rejects.toMatchObject({ failureType });
  expect(await call('other')).toBe('value');
});

it('applies configuration to the partitions that exist', async () => {
  const call = partitioned({ threadPoolProperties: { coreSize: 1, maxQueueSize: 1 } });
  watch(call('a', never));
  const queued = call('a');
  configure('threadpool', 'call', { coreSize: 2 });
  expect(await queued).toBe('value');
  configure('command', 'call', { 'circuitBreaker.forceOpen': true });
  await expect(call('a')).rejects.toMatchObject({ failureType: 'SHORTCIRCUIT' });
});

it('reads keys as text, and warns of one that has none', async () => {
  const call = partitioned();
  for (const key of [
    1,
    '1',
    '',
    new URL('http://localhost/'),
    'x'.repeat(600),
    null,
    {},
    Object.create(null),
  ])
    await call(key);
  expect(Object.keys(circuits())).toEqual(['1', '', 'http://localhost/', 'x'.repeat(500)]);
  expect(warnings()).toEqual([expect.stringContaining('call ran unpartitioned: partitionKey gave {}')]);
});

it('warns of an async partitionKey, whose rejection is handled', async () => {
  const call = defineCommand(async () => 'value', { partitionKey: async () => Promise.reject('late') });
  expect([await call(), warnings()]).toEqual(['value', [expect.stringContaining('ran unpartitioned')]]);
});

it('rejects with the error of a partitionKey that throws', async () => {
  await expect(partitioned({ partitionKey: fail })('a')).rejects.toThrow('boom');
});

it('drops idle partitions, even behind many open ones, but no busy one', async () => {
  const call = partitioned({ timeout: 60_000 });
  const open = Array.from({ length: 20 }, (_, index) => `open${index}`);
  for (const tenant of open) await trip(call, tenant);
  watch(call('busy', never));
  for (let tenant = 0; tenant < 100; tenant++) await call(tenant);
  await elapse(11_000);
  expect(Object.keys(circuits())).toEqual([...open, 'busy']);
});

it('remembers the failure of a call that outlasted the window', async () => {
  const call = partitioned({ timeout: 60_000 });
  watch(call('slow', () => sleep(15_000).then(fail)));
  await elapse(15_000);
  await call('other');
  await call('slow', fail).catch(() => {});
  expect(circuits().slow).toBe('OPEN');
});

it('keeps 10,000 of 100,000 tenants, among them the open and the busy', async () => {
  const call = partitioned();
  await trip(call, 'open');
  watch(call('busy', never));
  for (let tenant = 0; tenant < 100_000; tenant++) await call(tenant);
  const { partitions, counts } = statusOf('call');
  expect([partitions.size, counts.SUCCESS]).toEqual([10_000, 100_000]);
  expect(['open', 'busy', '99999', '0'].map((key) => partitions.get(key))).toEqual([
    'OPEN',
    'CLOSED',
    'CLOSED',
    undefined,
  ]);
});

it('still serves a new tenant while 10,000 are busy', async () => {
  const call = partitioned();
  const { promise, resolve } = deferred();
  const busy = Array.from({ length: 10_000 }, (_, tenant) => call(tenant, () => promise));
  expect(await call('new')).toBe('value');
  expect(statusOf('call').partitions.has('new')).toBe(false);
  resolve();
  await Promise.all(busy);
});
