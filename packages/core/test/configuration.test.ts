import { defineCommand, Hystrix, HystrixDefinitionException, HystrixProperty } from 'hystrix-ts/core';
import { describe, expect, test } from 'vitest';
import {
  configure,
  perform,
  recorded,
  statusOf,
  thrownBy,
  useFreshEngine,
  warnings,
} from './support/harness.js';

useFreshEngine();

const TIMEOUT = 'execution.isolation.thread.timeoutInMilliseconds';

async function use(commandKey, options = {}) {
  await defineCommand(perform, { commandKey, ...options })();
}

function refusal(task) {
  const error = thrownBy(task);
  expect(error).toBeInstanceOf(HystrixDefinitionException);
  return error.message;
}

describe('precedence', () => {
  test('is configuration for the key, then code, then default configuration, then built in', async () => {
    await use('declared', { timeout: 200 });
    await use('plain');
    const timeouts = () => ['declared', 'plain'].map((key) => statusOf(key).properties[TIMEOUT]);
    expect(timeouts()).toEqual([200, 1000]);
    configure('command', 'default', { [TIMEOUT]: 300 });
    expect(timeouts()).toEqual([200, 300]);
    configure('command', 'declared', { [TIMEOUT]: 100 });
    expect(timeouts()).toEqual([100, 300]);
    Hystrix.configure({
      [`hystrix.command.declared.${TIMEOUT}`]: null,
      [`hystrix.command.default.${TIMEOUT}`]: null,
    });
    expect(timeouts()).toEqual([200, 1000]);
  });

  test('is the same for pools, and configuration may come before the definition', async () => {
    configure('threadpool', 'default', { coreSize: 3, maxQueueSize: 3, maximumSize: 3 });
    configure('threadpool', 'pool', { coreSize: 1 });
    await use('a', { threadPoolKey: 'pool', threadPoolProperties: { coreSize: 2, maxQueueSize: 2 } });
    expect(statusOf('a').threadPoolProperties).toMatchObject({
      coreSize: 1,
      maxQueueSize: 2,
      maximumSize: 3,
    });
  });

  test('commands that share a pool merge its properties; the first used wins, with a warning', async () => {
    await use('a', { threadPoolKey: 'pool', threadPoolProperties: { coreSize: 2 } });
    await use('b', { threadPoolKey: 'pool', threadPoolProperties: { coreSize: 9, maxQueueSize: 4 } });
    expect(statusOf('a').threadPoolProperties).toMatchObject({ coreSize: 2, maxQueueSize: 4 });
    expect(warnings()).toEqual([expect.stringContaining('coreSize')]);
  });

  test('commands that share a key merge their properties, silently if they agree', async () => {
    await use('a', { timeout: 200 });
    await use('a', { timeout: 200, commandProperties: { 'fallback.enabled': false } });
    expect(Hystrix.commands()).toMatchObject([{ properties: { [TIMEOUT]: 200, 'fallback.enabled': false } }]);
    expect(warnings()).toEqual([]);
  });
});

describe('spellings', () => {
  test.each([
    ['execution.isolation.thread.timeout-in-milliseconds', '250', TIMEOUT, 250],
    ['EXECUTION.ISOLATION.THREAD.TIMEOUTINMILLISECONDS', 250, TIMEOUT, 250],
    ['timeout', 250, TIMEOUT, 250],
    ['circuit-breaker.force-closed', 'true', 'circuitBreaker.forceClosed', true],
    [
      'execution.isolation.thread.interruptOnCancel',
      true,
      'execution.isolation.thread.interruptOnFutureCancel',
      true,
    ],
  ])('%s = %j is understood in configuration and in code', async (written, value, name, expected) => {
    configure('command', 'configured', { [written]: value });
    await use('configured');
    await use('declared', { commandProperties: [HystrixProperty({ name: written, value })] });
    expect(Hystrix.commands().map(({ properties }) => properties[name])).toEqual([expected, expected]);
  });

  test.each(['users.v2.get', 'Client#get(String)', 'get-user', '__proto__', '사용자'])(
    'the key %s can be configured',
    async (key) => {
      await use(key);
      await use('other');
      configure('command', key, { [TIMEOUT]: 7 });
      expect([key, 'other'].map((each) => statusOf(each).properties[TIMEOUT])).toEqual([7, 1000]);
    },
  );
});

describe('mistakes', () => {
  test.each([
    [
      'hystrix.command.default.execution.isolation.thread.timeoutInMillisecond',
      `hystrix.command.default.${TIMEOUT}`,
    ],
    ['hystrix.command.getUser.execution.timeoutInMilliseconds', `hystrix.command.getUser.${TIMEOUT}`],
    ['hystrix.command.getUser.circuitBreaker.forceOpn', 'hystrix.command.getUser.circuitBreaker.forceOpen'],
    ['hystrix.comand.getUser.fallback.enabled', 'hystrix.command.getUser.fallback.enabled'],
    ['hystrix.command.default.coreSize', 'hystrix.threadpool.default.coreSize'],
    ['hystrix.threadpool.users.corePoolSize', 'hystrix.threadpool.users.coreSize'],
    ['hystrix.command.circuitBreaker.enabled', 'hystrix.command.default.circuitBreaker.enabled'],
  ])('%s is refused, naming %s', (written, meant) => {
    const message = refusal(() => Hystrix.configure({ [written]: 1 }));
    expect(message).toContain(written);
    expect(message.split('Did you mean')[1]).toContain(meant);
  });

  const wrongNames = recorded('properties').namesTried.filter(
    // Names ignore case here, so that slip is no mistake.
    ({ name, kind }) => kind !== 'collapser' && name.toLowerCase() !== TIMEOUT.toLowerCase(),
  );
  test.each(wrongNames)('$name, which Hystrix ignores, is refused', ({ name, kind }) => {
    expect(refusal(() => configure(kind, 'getUser', { [name]: 1 }))).toContain('Did you mean');
    const option = kind === 'command' ? 'commandProperties' : 'threadPoolProperties';
    expect(refusal(() => defineCommand(perform, { [option]: { [name]: 1 } }))).toContain('Did you mean');
  });

  test.each([
    ...['1s', '', 1.5, -1, NaN, Infinity, 2 ** 31, true, {}].map((value) => [TIMEOUT, value, 'whole number']),
    ['circuitBreaker.errorThresholdPercentage', 101, 'from 0 to 100'],
    ['circuitBreaker.enabled', 'yes', 'true or false'],
    ['circuitBreaker.enabled', 1, 'true or false'],
    ['execution.isolation.strategy', 'semaphore', 'THREAD or SEMAPHORE'],
  ])('%s = %o is refused: expected %s', (name, value, expected) => {
    const inCode = () => defineCommand(perform, { commandProperties: { [name]: value } });
    for (const message of [refusal(() => configure('command', 'a', { [name]: value })), refusal(inCode)]) {
      expect(message).toContain(name);
      expect(message).toContain(expected);
    }
  });

  test.each([[null], [undefined], ['a=b'], [[]], [new Map()]])('settings of %o are refused', (settings) => {
    expect(refusal(() => Hystrix.configure(settings))).toContain('plain object');
  });

  test.each([{ 'hystrix.command.a.nonsense': 1 }, { 'hystrix.command.a.fallback.enabled': 'maybe' }])(
    'nothing is set or removed alongside %j',
    async (wrong) => {
      await use('a');
      configure('command', 'a', { [TIMEOUT]: 50 });
      const valid = {
        [`hystrix.command.a.${TIMEOUT}`]: null,
        'hystrix.command.a.circuitBreaker.forceOpen': true,
      };
      refusal(() => Hystrix.configure({ ...valid, ...wrong }));
      Hystrix.configure({});
      expect(statusOf('a').properties).toMatchObject({ [TIMEOUT]: 50, 'circuitBreaker.forceOpen': false });
    },
  );

  test('a pool property among the command properties is sent to its own option', () => {
    expect(refusal(() => defineCommand(perform, { commandProperties: { coreSize: 1 } }))).toContain(
      'threadPoolProperties',
    );
  });
});
