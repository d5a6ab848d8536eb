import { currentCommand } from 'hystrix-ts/ambient';
import { defineCommand, Hystrix, HystrixRequestContext, JAVA_DEFAULTS } from 'hystrix-ts/core';
import { describe, expect, test } from 'vitest';
import {
  configure,
  countsOf,
  elapse,
  fail,
  flush,
  never,
  outcomeOf,
  perform,
  recorded,
  sleep,
  statusOf,
  useFreshEngine,
  watch,
} from './support/harness.js';

useFreshEngine();

const properties = recorded('properties').properties.filter(({ kind }) => kind !== 'collapser');
const RAISED_LIMITS = [
  'coreSize',
  'maximumSize',
  'execution.isolation.semaphore.maxConcurrentRequests',
  'fallback.isolation.semaphore.maxConcurrentRequests',
];

async function usedCommand(options = {}) {
  const command = defineCommand(perform, { commandKey: 'probe', ...options });
  await outcomeOf(command());
  return command;
}

function otherValue({ type, values, default: initial }) {
  if (type === 'integer') return Math.abs(initial) * 2;
  if (type === 'boolean') return !initial;
  return type === 'enum' ? values.find((value) => value !== initial) : 'elsewhere';
}

describe.each(properties.map((property) => [property.kind, property.name, property]))(
  '%s %s',
  (kind, name, property) => {
    const initial = RAISED_LIMITS.includes(name) ? 1000 : property.default;
    const changed = otherValue(property);
    const option = kind === 'command' ? 'commandProperties' : 'threadPoolProperties';
    const inForce = () => statusOf('probe')[kind === 'command' ? 'properties' : 'threadPoolProperties'][name];

    test("has its default, and Hystrix's under JAVA_DEFAULTS", async () => {
      await usedCommand();
      expect(inForce()).toBe(initial);
      Hystrix.configure(JAVA_DEFAULTS);
      expect(inForce()).toBe(property.default);
    });

    test.each([
      ['a map', { [name]: changed }],
      ['a list of strings', [{ name, value: String(changed) }]],
    ])('is accepted in code as %s', async (_, declared) => {
      await usedCommand({ [option]: declared });
      expect(inForce()).toBe(changed);
    });

    test.each(property.acceptedInDefaultConfig ? ['probe', 'default'] : ['probe'])(
      'changes while running, under the key %s',
      async (key) => {
        await usedCommand();
        configure(kind, key, { [name]: changed });
        expect(inForce()).toBe(changed);
        configure(kind, key, { [name]: null });
        expect(inForce()).toBe(initial);
      },
    );
  },
);

test('there are no properties beyond the recorded ones', async () => {
  await usedCommand();
  const namesOf = (kind) => properties.filter((property) => property.kind === kind).map(({ name }) => name);
  expect(Object.keys(statusOf('probe').properties).sort()).toEqual(namesOf('command').sort());
  expect(Object.keys(statusOf('probe').threadPoolProperties).sort()).toEqual(namesOf('threadpool').sort());
});

describe('a change after first use alters behaviour', () => {
  const slowly = () => sleep(450);

  async function admittedOfFive(command) {
    const { value } = await outcomeOf(
      Promise.allSettled(Array.from({ length: 5 }, () => command(() => sleep(50)))),
    );
    return value.filter(({ status }) => status === 'fulfilled').length;
  }

  test.each([
    [{ coreSize: 3 }, 3, { coreSize: 1 }, 1],
    [{ coreSize: 1 }, 1, { coreSize: 3 }, 3],
    [{ coreSize: 1, maximumSize: 1, allowMaximumSizeToDivergeFromCoreSize: true }, 1, { maximumSize: 3 }, 3],
    [{ coreSize: 1, maximumSize: 3 }, 1, { allowMaximumSizeToDivergeFromCoreSize: true }, 3],
    [
      { coreSize: 1, maximumSize: 3, allowMaximumSizeToDivergeFromCoreSize: true },
      3,
      { allowMaximumSizeToDivergeFromCoreSize: false },
      1,
    ],
    [{ coreSize: 1, maxQueueSize: 1 }, 2, { maxQueueSize: 3 }, 4],
    [
      { coreSize: 1, maxQueueSize: 10, queueSizeRejectionThreshold: 1 },
      2,
      { queueSizeRejectionThreshold: 3 },
      4,
    ],
  ])(
    'a pool of %j admits %i of five, and after %j, %i',
    async (threadPoolProperties, before, change, after) => {
      const command = await usedCommand({ threadPoolProperties });
      expect(await admittedOfFive(command)).toBe(before);
      configure('threadpool', 'probe', change);
      expect(await admittedOfFive(command)).toBe(after);
    },
  );

  test('raising coreSize starts the calls that wait', async () => {
    const command = await usedCommand({ threadPoolProperties: { coreSize: 1, maxQueueSize: 5 } });
    watch(command(never));
    const waiting = watch(command());
    await flush();
    expect(waiting).toEqual({});
    configure('threadpool', 'probe', { coreSize: 2 });
    await flush();
    expect(waiting).toEqual({ value: 'value' });
  });

  test('execution.isolation.strategy, even with a call under way', async () => {
    const command = await usedCommand({
      commandProperties: { 'execution.isolation.semaphore.maxConcurrentRequests': 3 },
      threadPoolProperties: { coreSize: 1 },
    });
    const underWay = command(slowly);
    configure('command', 'default', { 'execution.isolation.strategy': 'SEMAPHORE' });
    await outcomeOf(underWay);
    expect(await admittedOfFive(command)).toBe(3);
    configure('command', 'default', { 'execution.isolation.strategy': 'THREAD' });
    expect(await admittedOfFive(command)).toBe(1);
  });

  test('execution.isolation.strategy, while the fallback of a rejected call runs', async () => {
    const command = await usedCommand({
      threadPoolProperties: { coreSize: 1 },
      fallback: () => sleep(50).then(fail),
    });
    watch(command(slowly));
    const rejected = command();
    configure('command', 'probe', { 'execution.isolation.strategy': 'SEMAPHORE' });
    await command();
    expect((await outcomeOf(rejected)).error.message).toContain('coreSize=1');
  });

  test('threadPoolKeyOverride', async () => {
    const command = await usedCommand({ threadPoolProperties: { coreSize: 1 } });
    configure('threadpool', 'roomy', { coreSize: 4 });
    configure('command', 'probe', { threadPoolKeyOverride: 'roomy' });
    expect(await admittedOfFive(command)).toBe(4);
    expect(statusOf('probe').threadPoolKey).toBe('roomy');
  });

  test.each([0, 1, 5])(
    'keepAliveTimeMinutes of %i frees the slot of a body that never ends',
    async (minutes) => {
      const command = await usedCommand({
        timeout: 10,
        threadPoolProperties: { coreSize: 1, keepAliveTimeMinutes: 9 },
      });
      configure('threadpool', 'probe', { keepAliveTimeMinutes: minutes });
      await outcomeOf(command(never));
      if (minutes > 0) {
        await elapse(minutes * 60_000 - 20);
        await expect(command()).rejects.toMatchObject({ failureType: 'REJECTED_THREAD_EXECUTION' });
        await elapse(20);
      }
      expect(await command()).toBe('value');
    },
  );

  test('execution.timeout.enabled', async () => {
    const command = await usedCommand({ timeout: 150 });
    expect((await outcomeOf(command(slowly))).error.failureType).toBe('TIMEOUT');
    configure('command', 'probe', { 'execution.timeout.enabled': false });
    expect(await outcomeOf(command(slowly))).toEqual({ value: undefined });
  });

  test('interruptOnTimeout', async () => {
    const command = await usedCommand({ timeout: 150 });
    const signals = [];
    const hang = () => (signals.push(currentCommand().signal), never());
    await outcomeOf(command(hang));
    configure('command', 'probe', { 'execution.isolation.thread.interruptOnTimeout': false });
    await outcomeOf(command(hang));
    expect(signals.map((signal) => signal.aborted)).toEqual([true, false]);
  });

  test('the fallback limit', async () => {
    const command = await usedCommand({ fallback: () => 'fallback' });
    expect(await command(fail)).toBe('fallback');
    configure('command', 'probe', { 'fallback.isolation.semaphore.maxConcurrentRequests': 0 });
    await expect(command(fail)).rejects.toMatchObject({
      failureType: 'REJECTED_SEMAPHORE_FALLBACK',
      cause: { message: 'boom' },
    });
  });

  test('requestLog.enabled', async () => {
    const command = await usedCommand();
    const logged = () =>
      HystrixRequestContext.run(async () => (await command(), HystrixRequestContext.current().log.length));
    expect(await logged()).toBe(1);
    configure('command', 'probe', { 'requestLog.enabled': false });
    expect(await logged()).toBe(0);
  });

  test('the window of counts', async () => {
    const command = await usedCommand();
    configure('command', 'probe', {
      'metrics.rollingStats.timeInMilliseconds': 500,
      'metrics.rollingStats.numBuckets': 5,
    });
    await command();
    await elapse(390);
    expect(countsOf('probe')).toEqual({ SUCCESS: 1 });
    await elapse(110);
    expect(countsOf('probe')).toEqual({});
  });

  test('the window of percentiles, and whether they are kept', async () => {
    const command = await usedCommand();
    const slowest = () => statusOf('probe').latency.percentiles[100];
    configure('command', 'probe', { 'metrics.rollingPercentile.timeInMilliseconds': 1800 });
    await outcomeOf(command(() => sleep(60)));
    expect(slowest()).toBe(60);
    await elapse(1800);
    expect(slowest()).toBe(0);
    configure('command', 'probe', { 'metrics.rollingPercentile.enabled': false });
    await outcomeOf(command(() => sleep(60)));
    expect(slowest()).toBe(0);
  });
});
