import { AsyncResource } from 'node:async_hooks';
import fc from 'fast-check';
import { Hystrix, HystrixRequestContext } from 'hystrix-ts/core';
import { expect, test, vi } from 'vitest';
import { configure, elapse, useFreshEngine } from '../support/harness.js';
import { boom, feedOf, KINDS, LIMIT, read, STALL } from './support.js';

useFreshEngine();

const OUTCOME = /^(SUCCESS|FAILURE|TIMEOUT|SHORT_CIRCUITED|(THREAD_POOL|SEMAPHORE)_REJECTED)$/;

// Multiples of ten, so that values, departures and timeouts often fall on the same instant.
const delay = fc.nat(5).map((tens) => tens * 10);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const steps = fc.array(fc.oneof(delay, fc.constantFrom('a', 'b', 'bad', boom)), { maxLength: 4 });
const kind = fc.constantFrom(...Object.keys(KINDS));

const scenario = fc.record({
  kind,
  isDeclared: fc.boolean(),
  limit: fc.integer({ min: 1, max: 3 }),
  strategy: fc.constantFrom('SEMAPHORE', 'THREAD'),
  fallback: maybe(fc.record({ kind, steps })),
  options: fc.record({
    observableExecutionMode: fc.constantFrom('LAZY', 'EAGER'),
    retry: maybe(fc.constant({ attempts: 2, backoff: 10 })),
    isFailure: maybe(fc.constant((value) => value === 'bad')),
    cacheKey: maybe(fc.constant((steps) => steps.length % 2)),
  }),
  readers: fc.array(
    fc.record({
      at: delay,
      steps,
      leavesAfter: maybe(delay),
      abortsAfter: maybe(delay),
      leavesOn: maybe(fc.constantFrom('a', 'bad')),
    }),
    { minLength: 1, maxLength: 8 },
  ),
});

function startReader(feed, { steps, leavesAfter, abortsAfter, leavesOn }) {
  const controller = new AbortController();
  const reader = {};
  // A value replayed during `subscribe` comes before there is a subscription to leave.
  const leave = () => reader.leave && ((reader.hasLeft = true), reader.leave());
  Object.assign(
    reader,
    read(feed(steps, controller.signal), (value) => value === leavesOn && leave()),
  );
  if (leavesAfter !== undefined) setTimeout(leave, leavesAfter);
  if (abortsAfter !== undefined) setTimeout(() => controller.abort(), abortsAfter);
  return reader;
}

async function play({ kind, isDeclared, limit, strategy, fallback, options, readers }) {
  Hystrix.reset();
  const feed = feedOf(KINDS[kind], {
    ...options,
    ...(!isDeclared && { executionType: undefined }),
    timeout: 30,
    fallback:
      fallback &&
      ((given) =>
        given[0] === STALL ? KINDS[kind].make(['held', STALL]) : KINDS[fallback.kind].make(fallback.steps)),
    threadPoolProperties: { coreSize: limit, maxQueueSize: 1 },
    commandProperties: {
      [LIMIT]: limit,
      'fallback.isolation.semaphore.maxConcurrentRequests': limit,
      'execution.isolation.strategy': strategy,
      'circuitBreaker.requestVolumeThreshold': 3,
      'circuitBreaker.sleepWindowInMilliseconds': 20,
      interruptOnCancel: true,
    },
  });
  const started = [];
  const answered = [];
  const stopListening = Hystrix.on('command', (call) => answered.push(call));
  const log = await HystrixRequestContext.run(async () => {
    for (const reader of readers)
      setTimeout(
        AsyncResource.bind(() => started.push(startReader(feed, reader))),
        reader.at,
      );
    await elapse(1000);
    return HystrixRequestContext.current().log;
  });
  stopListening();

  expect([started.length, vi.getTimerCount()]).toEqual([readers.length, 0]);
  for (const { seen, hasLeft } of started) {
    const endings = seen.filter((signal) => signal === 'complete' || signal instanceof Error);
    if (!hasLeft || endings.length > 0) expect(endings).toEqual([seen.at(-1)]);
  }
  expect(answered).toHaveLength(log.length);
  for (const { events } of answered) {
    const outcomes = events.filter((event) => OUTCOME.test(event));
    expect(outcomes.length || Number(events.includes('CANCELLED')), events.join()).toBe(1);
  }

  // Exactly `limit` calls fit again, and then exactly `limit` fallbacks.
  configure('command', 'feed', { 'circuitBreaker.forceClosed': true });
  configure('threadpool', 'feed', { maxQueueSize: -1 });
  const admitted = async (steps, value) => {
    const probes = Array.from({ length: limit + 1 }, () => read(feed(steps)));
    await elapse(0);
    for (const probe of probes) probe.leave();
    await elapse(1000);
    return probes.filter(({ seen }) => seen[0] === value).length;
  };
  expect(await admitted(['in', STALL], 'in')).toBe(limit);
  configure('command', 'feed', { 'circuitBreaker.forceOpen': true });
  if (fallback !== undefined) expect(await admitted([STALL], 'held')).toBe(limit);
}

test('every subscription settles once, and every slot comes back', { timeout: 60_000 }, () =>
  fc.assert(fc.asyncProperty(scenario, play), { seed: 20_121_126, numRuns: 200 }),
);
