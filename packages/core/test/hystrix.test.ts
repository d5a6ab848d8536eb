import { defineCommand, Hystrix, HystrixRequestContext } from 'hystrix-ts/core';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  configure,
  countsOf,
  elapse,
  fail,
  flush,
  listen,
  never,
  outcomeOf,
  perform,
  sleep,
  statusOf,
  TOUCHY,
  useFreshEngine,
  warnings,
  watch,
} from './support/harness.js';

useFreshEngine();

function define(options = {}) {
  return defineCommand(perform, {
    commandKey: 'get',
    groupKey: 'users',
    fallback: () => 'fallback',
    ...options,
  });
}

describe('Hystrix.commands', () => {
  test('lists a command from its first call', async () => {
    const command = define();
    expect(Hystrix.commands()).toEqual([]);
    await command();
    expect(Hystrix.commands()).toMatchObject([
      {
        commandKey: 'get',
        groupKey: 'users',
        threadPoolKey: 'users',
        circuit: 'CLOSED',
        counts: { SUCCESS: 1, FAILURE: 0 },
      },
    ]);
  });

  test('counts leave the window bucket by bucket', async () => {
    const command = define();
    await command();
    await elapse(5000);
    await command(fail);
    await elapse(3900);
    expect(countsOf('get')).toEqual({ SUCCESS: 1, FAILURE: 1, FALLBACK_SUCCESS: 1 });
    await elapse(1100);
    expect(countsOf('get')).toEqual({ FAILURE: 1, FALLBACK_SUCCESS: 1 });
    await elapse(5000);
    expect(countsOf('get')).toEqual({});
  });

  test('a cache hit counts only as that', async () => {
    const command = define({ cacheKey: () => 'key' });
    await HystrixRequestContext.run(() => Promise.all([command(fail), command(fail), command(fail)]));
    expect(countsOf('get')).toEqual({ FAILURE: 1, FALLBACK_SUCCESS: 1, RESPONSE_FROM_CACHE: 2 });
  });

  test('latency has the mean and percentiles of the last minute', async () => {
    const command = define();
    await outcomeOf(Promise.all(Array.from({ length: 100 }, (_, index) => command(() => sleep(index + 1)))));
    expect(statusOf('get').latency).toMatchObject({
      mean: 50.5,
      percentiles: { 0: 1, 25: 25, 50: 50, 90: 90, 99: 99, 100: 100 },
    });
    await elapse(60_000);
    expect(statusOf('get').latency).toMatchObject({ mean: 0, percentiles: { 100: 0 } });
  });

  test('long latencies are within one percent, and refused calls add none', async () => {
    const command = define({ timeout: 60_000 });
    await outcomeOf(command(() => sleep(12_345)));
    configure('command', 'get', { 'circuitBreaker.forceOpen': true });
    await command();
    expect(Math.abs(statusOf('get').latency.percentiles[0] - 12_345)).toBeLessThan(123);
  });
});

describe('Hystrix.on', () => {
  test('reports each call once, when it has answered', async () => {
    const heard = listen('command');
    const error = new Error('boom');
    await outcomeOf(define({ fallback: () => sleep(20) })(() => sleep(30).then(fail)));
    await outcomeOf(defineCommand(perform)(() => Promise.reject(error)));
    expect(heard).toMatchObject([
      {
        commandKey: 'get',
        groupKey: 'users',
        events: ['FAILURE', 'FALLBACK_SUCCESS'],
        isResponseFromCache: false,
        duration: 50,
      },
      { commandKey: 'perform', events: ['FAILURE', 'FALLBACK_MISSING'], error },
    ]);
  });

  test('reports each change of a circuit', async () => {
    const heard = listen('circuit');
    const command = define({ commandProperties: TOUCHY });
    for (let call = 0; call < 4; call++) await command(fail);
    await elapse(1000);
    await command(fail);
    await elapse(1000);
    await command();
    expect(heard[0]).toMatchObject({ commandKey: 'get', groupKey: 'users' });
    expect(heard.map(({ from, to }) => `${from} > ${to}`)).toEqual([
      'CLOSED > OPEN',
      'OPEN > HALF_OPEN',
      'HALF_OPEN > OPEN',
      'OPEN > HALF_OPEN',
      'HALF_OPEN > CLOSED',
    ]);
  });

  test('returns the function that stops that one subscription', async () => {
    const listener = vi.fn();
    const [stopFirst, stopSecond] = [Hystrix.on('command', listener), Hystrix.on('command', listener)];
    stopFirst();
    stopFirst();
    await define()();
    stopSecond();
    await define()();
    expect(listener).toHaveBeenCalledOnce();
  });

  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
  ])('a listener that %s changes no result and silences no other', async (_, listener) => {
    onTestFinished(Hystrix.on('command', listener));
    onTestFinished(Hystrix.on('circuit', listener));
    const heard = listen('command');
    const command = define({ commandProperties: TOUCHY });
    expect([await command(), await command(fail), await command()]).toEqual([
      'value',
      'fallback',
      'fallback',
    ]);
    await flush();
    expect(heard).toHaveLength(3);
    expect(warnings()).toEqual([expect.stringContaining('boom')]);
  });

  test('refuses an unknown type, and a listener that is no function', () => {
    expect(() => Hystrix.on('commands', () => {})).toThrow(/circuit/);
    expect(() => Hystrix.on('command', undefined)).toThrow(/function/);
  });
});

describe('Hystrix.reset', () => {
  test('forgets circuits, counts and configuration, but not commands or listeners', async () => {
    const heard = listen('command');
    const command = define({ commandProperties: TOUCHY });
    configure('command', 'get', { 'requestLog.enabled': false });
    await Promise.all([command(fail), command(fail)]);
    Hystrix.reset();
    expect(Hystrix.commands()).toEqual([]);
    expect(await command()).toBe('value');
    expect(countsOf('get')).toEqual({ SUCCESS: 1 });
    expect(statusOf('get').properties).toMatchObject({ ...TOUCHY, 'requestLog.enabled': true });
    expect(heard).toHaveLength(3);
  });

  test('lets running and queued calls answer, without touching the new counts or slots', async () => {
    const command = define({ threadPoolProperties: { coreSize: 1, maxQueueSize: 1 } });
    const old = [watch(command(() => sleep(50))), watch(command(never))];
    Hystrix.reset();
    expect(await command()).toBe('value');
    await elapse(1000);
    expect(old).toEqual([{ value: undefined }, { value: 'fallback' }]);
    expect(countsOf('get')).toEqual({ SUCCESS: 1 });
  });
});
