import { CacheResult, Hystrix, HystrixCommand, HystrixDefinitionException } from 'hystrix-ts';
import { closeCircuit, forceFailure, forceTimeout, openCircuit, recordCommands } from 'hystrix-ts/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Boom, fail, inRequest, listed, NotFound, outcomeOf } from './support/harness.js';

class Users {
  @HystrixCommand({ fallbackMethod: 'why', ignoreExceptions: [NotFound] }) async get() {
    return 'body';
  }
  @HystrixCommand({ fallbackMethod: 'why' }) count() {
    return 'body';
  }
  @HystrixCommand({ retry: { backoff: 0 } }) async retried() {
    return 'body';
  }
  @CacheResult @HystrixCommand async cached() {}
  @HystrixCommand({
    partitionKey: (tenant) => tenant,
    commandProperties: { 'circuitBreaker.requestVolumeThreshold': 2 },
  })
  async flaky(tenant) {
    fail();
  }
  why(error) {
    return error.failureType ?? error.message;
  }
}

class Orders {
  @HystrixCommand async get() {
    return 'order';
  }
}

const users = new Users();

function record() {
  const recording = recordCommands();
  onTestFinished(recording.stop);
  return recording;
}

describe('circuits', () => {
  test('openCircuit holds one open from before its first call until it is undone', async () => {
    const undo = openCircuit('Users.get');
    expect([await users.get(), await new Orders().get()]).toEqual(['SHORTCIRCUIT', 'order']);
    undo();
    expect(await users.get()).toBe('body');
  });

  test.each([
    ['get', 'Users.get'],
    ['Users.get', 'get'],
  ])('the later call wins, as %s and then %s', async (first, second) => {
    openCircuit(first);
    closeCircuit(second);
    expect(await users.get()).toBe('body');
    Hystrix.reset();
    closeCircuit(first);
    openCircuit(second);
    expect(await users.get()).toBe('SHORTCIRCUIT');
  });

  test.each([undefined, 'tenant'])(
    'closeCircuit forgets real failures, and new ones count (partition %s)',
    async (tenant) => {
      const { circuitChanges } = record();
      const failOnce = () => expect(users.flaky(tenant)).rejects.toThrow(Boom);
      await failOnce();
      await failOnce();
      closeCircuit('flaky');
      await failOnce();
      await failOnce();
      expect(circuitChanges.map(({ to }) => to)).toEqual(['OPEN', 'CLOSED', 'OPEN']);
    },
  );
});

describe('faults', () => {
  test('forceTimeout needs no time to pass, and leaves no timer', async () => {
    forceTimeout('get');
    forceTimeout('count');
    expect([await users.get(), users.count()]).toEqual(['TIMEOUT', 'TIMEOUT']);
    expect([listed('get').counts.TIMEOUT, vi.getTimerCount()]).toEqual([1, 0]);
  });

  test('forceFailure acts as an error from the body would', async () => {
    forceFailure('get');
    expect(await users.get()).toBe('get was forced to fail.');
    forceFailure('get', new NotFound());
    await expect(users.get()).rejects.toThrow(NotFound);
  });

  test('counted faults come first and in order, then the latest other', async () => {
    forceFailure('get', new Boom('early'));
    const undo = forceFailure('get', new Boom('late'));
    forceTimeout('get', { times: 2 });
    forceFailure('get', new Boom('once'), { times: 1 });
    expect(await Promise.all([1, 2, 3, 4].map(() => users.get()))).toEqual([
      'TIMEOUT',
      'TIMEOUT',
      'once',
      'late',
    ]);
    undo();
    expect(await users.get()).toBe('early');
  });

  test('each attempt of a retry uses one', async () => {
    forceFailure('retried', undefined, { times: 2 });
    expect(await outcomeOf(() => users.retried())).toEqual({ value: 'body' });
  });

  test('Hystrix.reset undoes everything', async () => {
    openCircuit('get');
    forceFailure('get');
    Hystrix.reset();
    forceFailure('count');
    expect(await users.get()).toBe('body');
  });

  test.each([
    () => openCircuit(users.get as never),
    () => closeCircuit(''),
    () => forceTimeout('get', { times: 0 }),
    () => forceTimeout('get', { time: 1 } as never),
    () => forceFailure('get', { times: 1 }),
  ])('refuses %s', (mistake) => expect(mistake).toThrow(HystrixDefinitionException));
});

test('recordCommands sees calls in and out of requests, until it is stopped', async () => {
  const recording = record();
  const error = new Boom();
  forceFailure('Users.get', error);
  await users.get();
  await new Orders().get();
  await inRequest(() => users.cached().then(() => users.cached()));
  recording.stop();
  await users.get();
  expect(recording.eventsOf('get')).toEqual([['FAILURE', 'FALLBACK_SUCCESS'], ['SUCCESS']]);
  expect(recording.eventsOf('Orders.get')).toEqual([['SUCCESS']]);
  expect(recording.eventsOf('cached')).toEqual([['SUCCESS'], ['SUCCESS', 'RESPONSE_FROM_CACHE']]);
  expect(recording.calls[0].error).toBe(error);
});
