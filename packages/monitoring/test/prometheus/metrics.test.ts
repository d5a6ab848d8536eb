import { createServer } from 'node:http';
import { hooks } from '@hystrix-ts/core';
import { metricsPage } from '@hystrix-ts/monitoring';
import { defineCollapser, defineCommand, Hystrix, HystrixRequestContext } from 'hystrix-ts/core';
import { registerHystrixMetrics } from 'hystrix-ts/prometheus';
import { AggregatorRegistry, Counter, Gauge, register, Registry } from 'prom-client';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import {
  configure,
  elapse,
  outcomeOf,
  perform,
  sleep,
  useFreshEngine,
  warnings,
} from '../../../core/test/support/harness.js';
import { serve } from '../support/server.js';

useFreshEngine();

const fail = () => Promise.reject(new Error('down'));
const OWN = 'command="perform",group="perform"';
const SUCCESSES = `hystrix_command_events_total{${OWN},event="success"}`;

function registered(options = undefined, registry = new Registry()) {
  onTestFinished(registerHystrixMetrics(registry, options));
  return registry;
}

/** Each series with its value. */
async function scrape(registry) {
  const lines = (await registry.metrics()).split('\n').filter((line) => /^\w/.test(line));
  return Object.fromEntries(
    lines.map((line) => /^(.*) (.*)$/.exec(line)).map(([, series, value]) => [series, Number(value)]),
  );
}

describe('counters', () => {
  it('count each event, from zero and from before they were registered', async () => {
    const call = defineCommand(perform, {
      fallback: () => 'spare',
      cacheKey: (task) => (task ? null : 'same'),
    });
    await call(fail);
    const registry = registered();
    await HystrixRequestContext.run(() => Promise.all([call(), call(), call()]));
    expect(await scrape(registry)).toMatchObject({
      [SUCCESSES]: 1,
      [`hystrix_command_events_total{${OWN},event="response_from_cache"}`]: 2,
      [`hystrix_command_events_total{${OWN},event="failure"}`]: 1,
      [`hystrix_command_events_total{${OWN},event="fallback_success"}`]: 1,
      [`hystrix_command_events_total{${OWN},event="timeout"}`]: 0,
    });
  });

  it('only rise, through time, new windows and resets between scrapes', async () => {
    const registry = registered();
    const getOne = defineCollapser(async (ids) => ids, { scope: 'GLOBAL', collapserKey: 'one' });
    const call = defineCommand(perform);
    const upheavals = [
      () => elapse(3_600_000),
      () => configure('command', 'default', { 'metrics.rollingStats.numBuckets': 5 }),
      () => Hystrix.reset(),
      () => Hystrix.reset(),
    ];
    for (const upheaval of upheavals) {
      await outcomeOf(Promise.all([call(), getOne(1), getOne(2)]));
      await upheaval();
    }
    await call();
    const expected = {
      [SUCCESSES]: 5,
      [`hystrix_command_duration_seconds_count{${OWN}}`]: 5,
      'hystrix_pool_calls_total{pool="perform",outcome="executed"}': 5,
      'hystrix_collapser_requests_total{collapser="one"}': 8,
      'hystrix_collapser_batches_total{collapser="one"}': 4,
    };
    expect(await scrape(registry)).toMatchObject(expected);
    expect(await scrape(registry)).toMatchObject(expected);
  });
});

it('the histogram is in seconds, and leaves out refusals and cache hits', async () => {
  const registry = registered({ buckets: [0.1, 0.5] });
  const call = defineCommand(perform, { timeout: 400, fallback: () => sleep(200), cacheKey: (task) => task });
  const quick = () => sleep(50);
  await HystrixRequestContext.run(() =>
    outcomeOf(Promise.all([call(quick), call(quick), call(() => sleep(900))])),
  );
  configure('command', 'perform', { 'circuitBreaker.forceOpen': true });
  await outcomeOf(HystrixRequestContext.run(() => call(quick)));
  expect(await scrape(registry)).toMatchObject({
    [`hystrix_command_duration_seconds_bucket{le="0.1",${OWN}}`]: 1,
    [`hystrix_command_duration_seconds_bucket{le="0.5",${OWN}}`]: 1,
    [`hystrix_command_duration_seconds_count{${OWN}}`]: 2,
    [`hystrix_command_duration_seconds_sum{${OWN}}`]: expect.closeTo(0.65),
  });
});

it('gauges show concurrency, the queue and the circuit as they are now', async () => {
  const registry = registered();
  const call = defineCommand(perform, { threadPoolProperties: { coreSize: 2, maxQueueSize: 3 } });
  const calls = Promise.allSettled([1, 2, 3, 4, 5, 6].map(() => call(() => sleep(10))));
  const gauges = (concurrency, queued, open) => ({
    [`hystrix_command_concurrency{${OWN}}`]: concurrency,
    'hystrix_pool_concurrency{pool="perform"}': concurrency,
    'hystrix_pool_max_concurrency{pool="perform"}': 2,
    'hystrix_pool_queue_depth{pool="perform"}': queued,
    'hystrix_pool_calls_total{pool="perform",outcome="rejected"}': 1,
    [`hystrix_circuit_state{${OWN},state="open"}`]: open,
    [`hystrix_circuit_state{${OWN},state="closed"}`]: 1 - open,
  });
  expect(await scrape(registry)).toMatchObject(gauges(2, 3, 0));
  await outcomeOf(calls);
  configure('command', 'perform', { 'circuitBreaker.forceOpen': true });
  expect(await scrape(registry)).toMatchObject(gauges(0, 0, 1));
});

describe('labels', () => {
  it('do not grow with partitions', async () => {
    const registry = registered();
    const call = defineCommand((_tenant) => fail(), {
      commandKey: 'perform',
      partitionKey: (tenant) => tenant,
      fallback: () => 'spare',
      commandProperties: { 'circuitBreaker.requestVolumeThreshold': 1 },
    });
    await call(0);
    const before = Object.keys(await scrape(registry));
    for (let tenant = 1; tenant < 500; tenant++) await call(tenant);
    const after = await scrape(registry);
    expect(Object.keys(after)).toEqual(before);
    expect(after[`hystrix_circuit_open_partitions{${OWN}}`]).toBe(500);
  });

  it('that are equal share a series', async () => {
    const registry = registered();
    await Promise.all([defineCommand(perform)(), defineCommand(perform)()]);
    expect(await scrape(registry)).toMatchObject({
      [SUCCESSES]: 2,
      [`hystrix_circuit_state{${OWN},state="closed"}`]: 2,
      [`hystrix_command_duration_seconds_count{${OWN}}`]: 2,
    });
  });

  it('stop at 2,000 commands, and no call goes uncounted', async () => {
    const registry = registered();
    for (let id = 0; id < 2010; id++)
      defineCommand(() => id, { commandKey: `user${id}`, groupKey: 'users' })();
    const { values } = await registry.getSingleMetric('hystrix_command_events_total').get();
    const successes = values.filter(({ labels }) => labels.event === 'success');
    expect(successes).toHaveLength(2001);
    expect(successes.at(-1)).toMatchObject({ labels: { command: '(other)' }, value: 10 });
    expect(warnings()).toEqual([expect.stringContaining('over 2000 commands')]);
  });
});

describe('registering', () => {
  it('defaults to the global registry, and can be undone', async () => {
    const unregister = registerHystrixMetrics();
    await defineCommand(perform)();
    expect(await scrape(register)).toMatchObject({ [SUCCESSES]: 1 });
    unregister();
    expect(register.getMetricsAsArray()).toEqual([]);
    expect(hooks.watcher).toBeUndefined();
  });

  it('twice is refused, and leaves the first at work', async () => {
    const registry = registered();
    expect(() => registerHystrixMetrics(registry)).toThrow(
      'this registry already has hystrix_command_events_total',
    );
    await defineCommand(perform)();
    expect(await scrape(registry)).toMatchObject({ [`hystrix_command_duration_seconds_count{${OWN}}`]: 1 });
  });

  it('adds nothing if one name is taken', () => {
    const registry = new Registry();
    new Gauge({ name: 'hystrix_pool_queue_depth', help: 'Mine', registers: [registry] });
    expect(() => registerHystrixMetrics(registry)).toThrow('already has hystrix_pool_queue_depth');
    expect(registry.getMetricsAsArray()).toHaveLength(1);
  });

  it('works again after clear(), and the old function then removes nothing', async () => {
    const registry = new Registry();
    const old = registerHystrixMetrics(registry);
    registry.clear();
    const unregister = registerHystrixMetrics(registry);
    old();
    await defineCommand(perform)();
    expect(await scrape(registry)).toMatchObject({ [SUCCESSES]: 1 });
    unregister();
    expect(hooks.watcher).toBeUndefined();
  });

  it('serves OpenMetrics, and several registries that a cluster can add up', async () => {
    const open = new Registry(Registry.OPENMETRICS_CONTENT_TYPE);
    const unregister = registerHystrixMetrics(open);
    const workers = [registered(), registered()];
    await defineCommand(perform)();
    expect(await scrape(open)).toMatchObject({ [SUCCESSES]: 1 });
    unregister();
    expect(open.getMetricsAsArray()).toEqual([]);
    const cluster = AggregatorRegistry.aggregate(
      await Promise.all(workers.map((each) => each.getMetricsAsJSON())),
    );
    expect(await scrape(cluster)).toMatchObject({ [SUCCESSES]: 2 });
  });

  it('answers at once where a scrape is synchronous, as before prom-client 13', async () => {
    const get = vi.spyOn(Counter.prototype, 'get').mockReturnValue({ type: 'counter', values: [] });
    onTestFinished(() => get.mockRestore());
    const registry = registered();
    await defineCommand(perform)();
    expect(registry.getSingleMetric('hystrix_pool_calls_total').get()).toMatchObject({
      type: 'counter',
      values: [{ labels: { pool: 'perform', outcome: 'executed' }, value: 1 }, { value: 0 }],
    });
  });

  it.each([[[]], [[1, 1]], [[0, 1]], [[1, Infinity]], [['1']], [1]])('refuses the buckets %o', (buckets) => {
    expect(() => registered({ buckets })).toThrow('buckets must be 1 to 100 rising numbers of seconds');
  });

  it('refuses what is no registry', () => {
    expect(() => registerHystrixMetrics({ buckets: [1] })).toThrow('the first argument must be a Registry');
  });
});

it('the metrics page serves a registry of its own', async () => {
  vi.useRealTimers();
  const page = metricsPage();
  onTestFinished(page.close);
  await defineCommand(perform)();
  const response = await fetch(await serve(createServer(page)));
  expect(response.headers.get('content-type')).toBe(Registry.PROMETHEUS_CONTENT_TYPE);
  expect(await response.text()).toContain(`${SUCCESSES} 1\n`);
  expect(register.getMetricsAsArray()).toEqual([]);
});
