import type { Identity } from '../command/identity.js';
import { RollingCounts } from '../metrics/rolling-counts.js';
import { RollingHistogram } from '../metrics/rolling-histogram.js';
import { percentileWindow, statsWindow } from '../metrics/rolling-window.js';
import type { Configuration } from '../properties/configuration.js';
import { Declarations } from '../properties/declarations.js';
import type { DeclaredProperties } from '../properties/declared.js';
import type { PropertyValues } from '../properties/table.js';
import { now } from '../time/clock.js';

export enum CollapserCount {
  Requests,
  Batches,
  ResponsesFromCache,
}

/** The settings and metrics that go with a collapser key. */
export class CollapserState {
  values: PropertyValues<'collapser'>;
  readonly counts: RollingCounts;
  readonly batchSizes: RollingHistogram;
  private readonly declarations: Declarations;

  constructor(
    readonly identity: Identity,
    private readonly configuration: Configuration,
  ) {
    this.declarations = new Declarations('collapser', identity.key);
    this.values = this.resolve();
    this.counts = new RollingCounts(3, statsWindow(this.values));
    this.batchSizes = new RollingHistogram(percentileWindow(this.values));
  }

  declare(properties: DeclaredProperties | undefined): void {
    this.declarations.add(properties);
    this.refresh();
  }

  refresh(): void {
    this.values = this.resolve();
    this.counts.reshape(statsWindow(this.values));
    this.batchSizes.reshape(percentileWindow(this.values));
  }

  recordBatch(requests: number, size: number): void {
    const time = now();
    this.counts.add(CollapserCount.Requests, time, requests);
    this.counts.add(CollapserCount.Batches, time);
    if (this.values['metrics.rollingPercentile.enabled']) this.batchSizes.add(size, time);
  }

  private resolve(): PropertyValues<'collapser'> {
    return this.configuration.resolve('collapser', {
      targets: this.identity.names,
      declared: this.declarations.properties,
    });
  }
}
