import fc from 'fast-check';
import { currentCommand } from 'hystrix-ts/ambient';
import { defineCommand, Hystrix, HystrixBadRequestException, HystrixRequestContext } from 'hystrix-ts/core';
import { expect, test, vi } from 'vitest';
import { configure, elapse, flush, never, sleep, useFreshEngine, watch } from './support/harness.js';

useFreshEngine();

const RUNS = { seed: 20_121_126, numRuns: 300 };
const KEYS = ['a', 'b'];
const OUTCOMES = [
  'SUCCESS',
  'FAILURE',
  'TIMEOUT',
  'BAD_REQUEST',
  'SHORT_CIRCUITED',
  'THREAD_POOL_REJECTED',
  'SEMAPHORE_REJECTED',
  'CANCELLED',
  'RESPONSE_FROM_CACHE',
];
const SEMAPHORE_LIMIT = 'execution.isolation.semaphore.maxConcurrentRequests';
const FALLBACK_LIMIT = 'fallback.isolation.semaphore.maxConcurrentRequests';

// Multiples of ten, so that arrivals, answers, aborts and timeouts often fall on the same instant.
const delay = fc.nat(6).map((steps) => steps * 10);
const limit = fc.integer({ min: 1, max: 3 });

const settings = fc.record({
  command: fc.record({
    'execution.isolation.strategy': fc.constantFrom('THREAD', 'SEMAPHORE'),
    [SEMAPHORE_LIMIT]: limit,
    [FALLBACK_LIMIT]: limit,
    timeout: fc.constantFrom(10, 30, 100),
    interruptOnCancel: fc.boolean(),
    'circuitBreaker.requestVolumeThreshold': fc.constantFrom(3, 1000),
    'circuitBreaker.sleepWindowInMilliseconds': delay,
  }),
  pool: fc.record({
    coreSize: limit,
    maximumSize: fc.integer({ min: 1, max: 5 }),
    allowMaximumSizeToDivergeFromCoreSize: fc.boolean(),
    maxQueueSize: fc.integer({ min: -1, max: 4 }),
    queueSizeRejectionThreshold: fc.nat(5),
  }),
});

const call = fc.record({
  key: fc.constantFrom(...KEYS),
  gap: fc.constantFrom(0, 0, 0, 10, 20),
  does: fc.constantFrom('return', 'return', 'throw', 'throwAtOnce', 'badRequest', 'hang'),
  takes: delay,
  heedsSignals: fc.boolean(),
  fallbackTakes: delay,
  fallbackFails: fc.boolean(),
  abortsAfter: fc.option(delay, { freq: 2 }),
  cacheKey: fc.option(fc.nat(2), { freq: 2 }),
});
const listOf = (step) => fc.array(step, { minLength: 1, maxLength: 30, size: 'max' });

class Gauge {
  now = 0;
  most = 0;
  /** Returns the function that leaves, which may be called twice. */
  enter() {
    let isInside = true;
    this.most = Math.max(this.most, ++this.now);
    return () => {
      if (isInside) this.now--;
      isInside = false;
    };
  }
}

function apply({ command, pool }) {
  configure('command', 'default', command);
  configure('threadpool', 'default', pool);
}

function poolSize({ coreSize, maximumSize, allowMaximumSizeToDivergeFromCoreSize }) {
  return allowMaximumSizeToDivergeFromCoreSize ? Math.max(coreSize, maximumSize) : coreSize;
}

/** Two commands on one pool, whose bodies and fallbacks follow the plan that they are called with. */
class World {
  calls = [];
  /** Bodies that have not settled. */
  bodies = new Gauge();
  /** Bodies that have neither settled nor been told to stop. */
  permits = { a: new Gauge(), b: new Gauge() };
  fallbacks = { a: new Gauge(), b: new Gauge() };
  commands = Object.fromEntries(KEYS.map((commandKey) => [commandKey, this.define(commandKey)]));

  define(commandKey) {
    return defineCommand((plan) => this.body(plan), {
      commandKey,
      threadPoolKey: 'pool',
      executionType: 'ASYNCHRONOUS',
      fallback: (plan) => this.fallback(plan),
      cacheKey: (plan) => plan.cacheKey,
    });
  }

  body(plan) {
    plan.bodyRuns++;
    if (plan.does === 'throwAtOnce') throw new Error('at once');
    const { signal } = currentCommand();
    const exits = [this.bodies.enter(), this.permits[plan.key].enter()];
    signal.addEventListener('abort', exits[1]);
    if (signal.aborted) exits[1]();
    const heeded = plan.heedsSignals ? AbortSignal.any([signal, plan.signal]) : undefined;
    const waiting =
      plan.does === 'hang' ? never() : plan.takes > 0 ? sleep(plan.takes, heeded) : Promise.resolve();
    return waiting
      .finally(() => exits.forEach((exit) => exit()))
      .then(() => {
        if (plan.does === 'return') return plan;
        throw plan.does === 'badRequest' ? new HystrixBadRequestException('bad') : new Error('failed');
      });
  }

  async fallback(plan) {
    plan.fallbackRuns++;
    if (plan.fallbackTakes > 0) await sleep(plan.fallbackTakes).finally(this.fallbacks[plan.key].enter());
    if (plan.fallbackFails) throw new Error('fallback failed');
    return plan;
  }

  start(step) {
    const caller = new AbortController();
    const plan = { ...step, signal: caller.signal, bodyRuns: 0, fallbackRuns: 0 };
    if (step.abortsAfter !== null) setTimeout(() => caller.abort(), step.abortsAfter);
    plan.outcome = watch(this.commands[step.key](plan));
    this.calls.push(plan);
    return plan;
  }

  /** Plays the calls and changes of settings, then waits for every call, but for no eviction. */
  async play(initial, steps) {
    vi.clearAllTimers();
    Hystrix.reset();
    apply(initial);
    await HystrixRequestContext.run(async () => {
      for (const step of steps) {
        if (step.gap > 0) await elapse(step.gap);
        if ('pool' in step) apply(step);
        else this.start(step);
      }
      await elapse(5000);
    });
    return this;
  }
}

const stepsWithChanges = listOf(fc.oneof({ arbitrary: call, weight: 6 }, { arbitrary: settings, weight: 1 }));

test('every call settles, and is reported and counted exactly once', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(settings, stepsWithChanges, async (initial, steps) => {
    const heard = [];
    const stop = Hystrix.on('command', (event) => heard.push(event));
    const { calls } = await new World().play(initial, steps).finally(stop);
    for (const { outcome, bodyRuns, fallbackRuns, key, cacheKey } of calls) {
      expect(Object.keys(outcome)).toHaveLength(1);
      expect(Math.max(bodyRuns, fallbackRuns)).toBeLessThanOrEqual(1);
      if (outcome.value) expect([outcome.value.key, outcome.value.cacheKey]).toEqual([key, cacheKey]);
      if (outcome.value && cacheKey === null) expect(outcome.value.outcome).toBe(outcome);
    }
    const counted = Hystrix.commands().flatMap(({ counts }) => OUTCOMES.map((name) => counts[name]));
    expect(counted.reduce((sum, count) => sum + count, 0)).toBe(calls.length);
    expect(heard).toHaveLength(calls.length);
    for (const event of heard.flatMap(({ events }) => events)) seen.add(event);
  });
  await fc.assert(property, RUNS);
  expect([...seen]).toEqual(expect.arrayContaining([...OUTCOMES, 'FALLBACK_FAILURE', 'FALLBACK_REJECTION']));
});

test('no limit is exceeded', () =>
  fc.assert(
    fc.asyncProperty(settings, listOf(call), async (initial, steps) => {
      const { bodies, permits, fallbacks } = await new World().play(initial, steps);
      const { command, pool } = initial;
      const isPooled = command['execution.isolation.strategy'] === 'THREAD';
      if (isPooled) expect(bodies.most).toBeLessThanOrEqual(poolSize(pool));
      for (const key of KEYS) {
        if (!isPooled) expect(permits[key].most).toBeLessThanOrEqual(command[SEMAPHORE_LIMIT]);
        expect(fallbacks[key].most).toBeLessThanOrEqual(command[FALLBACK_LIMIT]);
      }
    }),
    RUNS,
  ));

test('every slot, permit and timer comes back, and none comes back twice', () =>
  fc.assert(
    fc.asyncProperty(settings, stepsWithChanges, async (initial, steps) => {
      const world = await new World().play(initial, steps);
      await elapse(60_000);
      expect(vi.getTimerCount()).toBe(0);

      const probe = { does: 'return', takes: 10, fallbackTakes: 10, abortsAfter: null, cacheKey: null };
      configure('threadpool', 'pool', {
        coreSize: 2,
        allowMaximumSizeToDivergeFromCoreSize: false,
        maxQueueSize: 1,
        queueSizeRejectionThreshold: 5,
      });
      for (const key of KEYS) {
        for (const [strategy, admitted] of [
          ['THREAD', 3],
          ['SEMAPHORE', 2],
        ]) {
          configure('command', key, {
            'execution.isolation.strategy': strategy,
            'circuitBreaker.enabled': false,
            timeout: 100,
            [SEMAPHORE_LIMIT]: 2,
            [FALLBACK_LIMIT]: 2,
          });
          const burst = Array.from({ length: 7 }, () => world.start({ ...probe, key }));
          await flush();
          await elapse(100);
          expect(burst.filter((plan) => plan.bodyRuns > 0)).toHaveLength(admitted);
          expect(burst.filter((plan) => plan.fallbackRuns > 0)).toHaveLength(2);
        }
      }
    }),
    RUNS,
  ));
