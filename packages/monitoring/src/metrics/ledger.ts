import { type CommandState, resets } from '@hystrix-ts/core';
import { type Metric, METRICS } from './catalogue.js';
import { Labellers, type Labels } from './labels.js';

type Sums = Map<Labels, readonly number[]>;

/** Reads metrics from the engine: one number for each set of labels, and counters that outlast a reset. */
export class Ledger {
  /** Lets go of the engine. */
  readonly close = resets.on(() => this.carryOver());
  private readonly labellers = new Labellers();
  private readonly carried = new Map<Metric, Sums>();

  labelsOf(state: CommandState): Labels {
    return this.labellers.commands.of(state);
  }

  *samples(metric: Metric): Generator<readonly [Labels, number], void> {
    const { split } = metric;
    for (const [labels, numbers] of this.sums(metric)) {
      for (const [place, number] of numbers.entries())
        yield [split ? { ...labels, [split.label]: split.values[place]! } : labels, number];
    }
  }

  private sums(metric: Metric): Sums {
    const sums: Sums = new Map(this.carried.get(metric));
    for (const [labels, numbers] of metric.read(this.labellers))
      sums.set(labels, sums.get(labels)?.map((sum, place) => sum + numbers[place]!) ?? numbers);
    return sums;
  }

  private carryOver(): void {
    for (const metric of METRICS) if (metric.kind === 'counter') this.carried.set(metric, this.sums(metric));
  }
}
