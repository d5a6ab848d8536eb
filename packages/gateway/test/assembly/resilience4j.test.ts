import { Hystrix } from 'hystrix-ts/core';
import { expect, it } from 'vitest';
import { fileWith, startGateway } from '../support/harness.js';
import { read, refusal, route, yaml } from './files.js';

const VOLUME = 'circuitBreaker.requestVolumeThreshold';
const SLEEP = 'circuitBreaker.sleepWindowInMilliseconds';
const RATE = 'circuitBreaker.errorThresholdPercentage';
const WINDOW = 'metrics.rollingStats.timeInMilliseconds';
const TIMEOUT = 'execution.isolation.thread.timeoutInMilliseconds';

/** The properties in force for each circuit of one route. */
async function propertiesUnder(settings, filters = 'CircuitBreaker=a', env = {}) {
  const file = fileWith(yaml(route(`filters: [${filters}]`, 'no://op'), settings));
  await (await startGateway({ file, env })).send('/');
  return Object.fromEntries(Hystrix.commands().map(({ commandKey, properties }) => [commandKey, properties]));
}

it.each([
  ['slidingWindowSize: 6', { [VOLUME]: 6, [WINDOW]: 10_000 }],
  ['slidingWindowSize: 500', { [VOLUME]: 100 }],
  ['sliding-window-size: 10, minimum-number-of-calls: 5', { [VOLUME]: 5 }],
  [
    'slidingWindowType: time_based, slidingWindowSize: 7, minimumNumberOfCalls: 30',
    { [VOLUME]: 30, [WINDOW]: 7000 },
  ],
  [
    'failureRateThreshold: 33.3, waitDurationInOpenState: PT2M',
    { [RATE]: 33, [SLEEP]: 120_000, [VOLUME]: 20 },
  ],
])('maps %s', async (keys, expected) => {
  const { a } = await propertiesUnder(`resilience4j.circuitbreaker.instances.a: { ${keys} }`);
  expect(a).toMatchObject(expected);
});

it("follows base-config, and gives 'default' to every CircuitBreaker but to no other command", async () => {
  const settings = `resilience4j:
  circuitbreaker:
    configs:
      default: { failureRateThreshold: 10, waitDurationInOpenState: 1s }
      shared: { waitDurationInOpenState: 2s, minimumNumberOfCalls: 3 }
    instances.my-api: { baseConfig: shared, minimumNumberOfCalls: 4 }
  timelimiter.configs.default.timeout-duration: 5s
  bulkhead.instances.my-api.maxConcurrentCalls: 9`;
  expect(await propertiesUnder(settings, 'CircuitBreaker=my-api, CircuitBreaker, Hystrix=h')).toMatchObject({
    'my-api': {
      [RATE]: 10,
      [SLEEP]: 2000,
      [VOLUME]: 4,
      [TIMEOUT]: 5000,
      'execution.isolation.semaphore.maxConcurrentRequests': 9,
    },
    r: { [RATE]: 10, [SLEEP]: 1000, [TIMEOUT]: 5000 },
    h: { [RATE]: 50, [TIMEOUT]: 1000 },
  });
});

it("ranks below a command's own hystrix keys and variables, and above Hystrix's default", async () => {
  const settings = `resilience4j.timelimiter.configs.default.timeoutDuration: 2000
hystrix.command: { default.timeout: 3000, b.timeout: 4000 }`;
  const filters = 'CircuitBreaker=a, CircuitBreaker=b, CircuitBreaker=c';
  const { a, b, c } = await propertiesUnder(settings, filters, { HYSTRIX_COMMAND_C_TIMEOUT: '5000' });
  expect([a, b, c].map((properties) => properties[TIMEOUT])).toEqual([2000, 4000, 5000]);
});

it('warns of what has no property, and of what is misspelled', () => {
  const settings = `resilience4j:
  circuitbreaker.instances.a:
    slowCallRateThreshold: 50
    failureRateTreshold: 50
  retry.instances.a.maxAttempts: 3`;
  expect(read(yaml(route(), settings)).warnings).toEqual([
    expect.stringMatching(/^8: .*slowCallRateThreshold' has no counterpart/),
    expect.stringMatching(/^9: .*Did you mean 'failure-rate-threshold'/),
    expect.stringMatching(/^10: 'resilience4j.retry' is not supported.*Use the Retry filter/),
  ]);
});

it.each([
  ['instances.a.failureRateThreshold: 101', /^6: .*from 1 to 100/],
  ['{ instances.a.baseConfig: shard, configs.shared.slidingWindowSize: 1 }', /^6: .*Did you mean 'shared'/],
  ['{ instances.a.baseConfig: b, configs.b.baseConfig: b }', /^6: .*leads back to itself/],
])('refuses %s', (keys, message) => {
  const settings = `resilience4j.circuitbreaker${keys.startsWith('{') ? ': ' : '.'}${keys}`;
  expect(refusal(yaml(route(), settings))).toEqual([expect.stringMatching(message)]);
});
