import { type CommandState, resets } from '@hystrix-ts/core';
import { type Metric, METRICS } from './catalogue.js';
import { Labellers, type Labels } from './labels.js';

interface Sample {
  readonly labels: Labels;
  readonly value: number;
}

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

  samples(metric: Metric): Sample[] {
    const { split } = metric;
    const samples: Sample[] = [];
    for (const [labels, numbers] of this.sums(metric)) {
      numbers.forEach((value, place) => {
        // A fresh object each time, since prom-client may add the registry's default labels to it.
        const own: Record<string, string> = Object.assign({}, labels);
        if (split) own[split.label] = split.values[place]!;
        samples.push({ labels: own, value });
      });
    }
    return samples;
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
