import { metrics } from '@opentelemetry/api';
import { MeterProvider, MetricReader } from '@opentelemetry/sdk-metrics';
import { defineCollapser, defineCommand, Hystrix } from 'hystrix-ts/core';
import { instrumentHystrix } from 'hystrix-ts/opentelemetry';
import { registerHystrixMetrics } from 'hystrix-ts/prometheus';
import { Registry } from 'prom-client';
import { expect, it, onTestFinished } from 'vitest';
import { outcomeOf, perform, sleep, useFreshEngine } from '../../../core/test/support/harness.js';

useFreshEngine();

const OWN = { command: 'perform', group: 'perform' };

class Reader extends MetricReader {
  provider = new MeterProvider({ readers: [this] });
  async onForceFlush() {}
  async onShutdown() {}

  async byName() {
    const { resourceMetrics, errors } = await this.collect();
    expect(errors).toEqual([]);
    const all = resourceMetrics.scopeMetrics.flatMap((scope) => scope.metrics);
    return Object.fromEntries(all.map((metric) => [metric.descriptor.name, metric]));
  }
}

it('reports the metrics that Prometheus gets, with both switched on', async () => {
  const [reader, registry] = [new Reader(), new Registry()];
  onTestFinished(instrumentHystrix({ meterProvider: reader.provider, buckets: [0.1, 1] }));
  onTestFinished(registerHystrixMetrics(registry));
  const getOne = defineCollapser(async (ids) => ids, { scope: 'GLOBAL' });
  await outcomeOf(Promise.all([getOne(1), defineCommand(perform)(() => sleep(250))]));

  const reported = await reader.byName();
  expect(reported['hystrix.command.duration']).toMatchObject({
    descriptor: { unit: 's' },
    dataPoints: [
      { attributes: OWN, value: { sum: 0.25, buckets: { boundaries: [0.1, 1], counts: [0, 1, 0] } } },
    ],
  });
  const scraped = await registry.getMetricsAsJSON();
  expect(scraped).toHaveLength(12);
  for (const { name, type, values } of scraped.filter(({ type }) => type !== 'histogram')) {
    const twin = Object.keys(reported).find(
      (dotted) => dotted.replaceAll('.', '_') === name.replace(/_total$/, ''),
    );
    const points = reported[twin]?.dataPoints.map(({ attributes, value }) => ({ labels: attributes, value }));
    expect(points ?? [], name).toEqual(values.filter(({ value }) => value > 0 || type === 'gauge'));
  }
});

it('finds a global provider that comes late, and counts on across a reset', async () => {
  onTestFinished(instrumentHystrix());
  const reader = new Reader();
  metrics.setGlobalMeterProvider(reader.provider);
  onTestFinished(() => metrics.disable());
  const call = defineCommand(perform);
  await call();
  await reader.byName();
  Hystrix.reset();
  await call();
  expect((await reader.byName())['hystrix.command.events']).toMatchObject({
    isMonotonic: true,
    dataPoints: [{ attributes: { ...OWN, event: 'success' }, value: 2 }],
  });
});

it('finds it though every call is refused', async () => {
  onTestFinished(instrumentHystrix());
  const reader = new Reader();
  metrics.setGlobalMeterProvider(reader.provider);
  onTestFinished(() => metrics.disable());
  await outcomeOf(defineCommand(perform, { commandProperties: { 'circuitBreaker.forceOpen': true } })());
  expect(await reader.byName()).toHaveProperty(['hystrix.circuit.state']);
});

it('reports nothing once stopped', async () => {
  const reader = new Reader();
  instrumentHystrix({ meterProvider: reader.provider })();
  await defineCommand(perform)();
  expect(await reader.byName()).toEqual({});
});
