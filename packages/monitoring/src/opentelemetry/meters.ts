import type { CommandState } from '@hystrix-ts/core';
import type { Histogram, Meter, MeterProvider, ObservableResult } from '@opentelemetry/api';
import { DURATION, type Metric, METRICS } from '../metrics/catalogue.js';
import { Ledger } from '../metrics/ledger.js';
import { safely, SCOPE } from './api.js';

/** The metrics, on whichever provider is in force. */
export class Meters {
  private readonly ledger = new Ledger();
  private provider: MeterProvider | undefined = undefined;
  private histogram: Histogram | undefined = undefined;
  private removals: (() => void)[] = [];

  constructor(
    private readonly currentProvider: () => MeterProvider | undefined,
    private readonly buckets: readonly number[],
  ) {
    safely(() => this.followProvider());
  }

  record(state: CommandState, seconds: number | undefined): void {
    safely(() => {
      this.followProvider();
      if (seconds !== undefined) this.histogram?.record(seconds, this.ledger.labelsOf(state));
    });
  }

  close(): void {
    this.ledger.close();
    this.stopObserving();
  }

  /** Unlike a tracer, a meter that was taken before the SDK started stays dead. */
  private followProvider(): void {
    const provider = this.currentProvider();
    if (provider === undefined || provider === this.provider) return;
    this.provider = provider;
    this.stopObserving();
    const meter = provider.getMeter(SCOPE);
    this.histogram = meter.createHistogram(DURATION.name, {
      description: DURATION.help,
      unit: 's',
      advice: { explicitBucketBoundaries: [...this.buckets] },
    });
    for (const metric of METRICS) this.observe(meter, metric);
  }

  private observe(meter: Meter, metric: Metric): void {
    const isCounter = metric.kind === 'counter';
    const options = { description: metric.help };
    const instrument = isCounter
      ? meter.createObservableCounter(metric.name, options)
      : meter.createObservableGauge(metric.name, options);
    const report = (result: ObservableResult): void => {
      // The SDK admits 2,000 series a metric, which events that never happened would soon use up.
      for (const { labels, value } of this.ledger.samples(metric))
        if (value > 0 || !isCounter) result.observe(value, labels);
    };
    instrument.addCallback(report);
    this.removals.push(() => instrument.removeCallback(report));
  }

  private stopObserving(): void {
    for (const remove of this.removals.splice(0)) safely(remove);
  }
}
