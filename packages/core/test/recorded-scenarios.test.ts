import { currentCommand } from 'hystrix-ts/ambient';
import { BaseCommand, defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import { describe, expect, test } from 'vitest';
import { recorded, useFreshEngine } from './support/harness.js';
import { replay } from './support/scenario-runner.js';

useFreshEngine();

const { scenarios } = recorded('engine');

const success = { outcome: 'value', ran: true, events: ['SUCCESS'] };
const failure = { outcome: 'fallback', ran: true, events: ['FAILURE', 'FALLBACK_SUCCESS'] };
const shortCircuit = { outcome: 'fallback', ran: false, events: ['SHORT_CIRCUITED', 'FALLBACK_SUCCESS'] };

/** What follows from each `differs` line, by zero-based step. Every other step replays as recorded. */
const DIFFERENCES = {
  'error-percent-float-rounding': { 3: 'open', 4: [shortCircuit] },
  'trial-bad-request': { 6: [success] },
  'slow-failed-trial-and-next-sleep-window': { 6: [shortCircuit], 8: 'open' },
  'late-success-while-open': { 7: 'open', 8: [shortCircuit] },
  'threshold-crossed-with-nobody-looking': { 2: [shortCircuit], 3: 'open' },
  'sleep-window-start-after-idle-gap': { 2: [success], 4: 'closed' },
  'force-closed-over-an-open-circuit': { 8: 'open', 9: [shortCircuit] },
  'breaker-disabled-with-force-open': { 1: 'closed' },
  'breaker-enabled-after-failures': { 3: 'closed', 5: [success] },
  'queue-threshold-zero': { 0: [success] },
  'slow-fallback-and-semaphore-slot': { 0: [failure, failure] },
  'slow-fallback-and-pool-slot': { 0: [failure, failure] },
  'fallback-semaphore-zero-without-fallback': {
    0: [
      {
        outcome: 'error',
        failureType: 'COMMAND_EXCEPTION',
        ran: true,
        events: ['FAILURE', 'FALLBACK_MISSING'],
      },
    ],
  },
  'cache-in-flight-semaphore': {
    2: [{ outcome: 'value', ran: false, events: ['SUCCESS', 'RESPONSE_FROM_CACHE'] }],
  },
  // The call that is let in brings the errors to two of five, below the new threshold.
  'dynamic-error-threshold-applies-to-past-calls': { 6: [success], 7: 'closed' },
  'dynamic-rolling-window': { 5: 'closed' },
  'dynamic-max-queue-size': { 3: [success, success, success, success] },
};

function asFunction(options, fallback) {
  const command = defineCommand(async (call) => call.body(currentCommand().signal), {
    ...options,
    ...(fallback && { fallback }),
    cacheKey: (call) => call.cacheKey,
  });
  return (call) => {
    const { log } = HystrixRequestContext.current();
    const position = log.length;
    return { result: command(call), events: () => log[position].events };
  };
}

function asClass(options, fallback) {
  class Scripted extends BaseCommand {
    constructor(call) {
      super(options);
      this.script = call;
    }
    run() {
      return this.script.body(this.signal);
    }
    getCacheKey() {
      return this.script.cacheKey;
    }
  }
  if (fallback) Scripted.prototype.getFallback = fallback;
  return (call) => {
    const command = new Scripted(call);
    return { result: command.execute(), events: () => command.events };
  };
}

test('exactly the scenarios with a differs line have changed expectations', () => {
  const differing = scenarios.filter((scenario) => scenario.differs).map((scenario) => scenario.name);
  expect(Object.keys(DIFFERENCES)).toEqual(differing);
});

describe.each([
  ['defineCommand', asFunction],
  ['BaseCommand', asClass],
])('recorded from Hystrix, through %s', (_, define) => {
  test.each(scenarios.map((scenario) => [scenario.name, scenario]))('%s', async (name, scenario) => {
    const changes = scenario.differs ? DIFFERENCES[name] : {};
    expect(changes, `No expectations are listed for: ${scenario.differs}`).toBeDefined();
    const expected = scenario.steps.map((step, index) => changes[index] ?? step.observed);
    expect(await replay(scenario, define)).toEqual(expected);
  });
});
