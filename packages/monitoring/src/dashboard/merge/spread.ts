import { PERCENTILES } from '../report.js';
import type { Reading } from './reading.js';

type Spread = Pick<Reading, 'weight' | 'mean' | 'percentiles'>;

/** The percentage of calls that took no longer than `value`, on a straight line between the known percentiles. */
function shareUpTo(value: number, percentiles: readonly number[]): number {
  let above = 0;
  while (above < percentiles.length && percentiles[above]! <= value) above++;
  if (above === 0) return 0;
  if (above === percentiles.length) return 100;
  const [low, high] = [percentiles[above - 1]!, percentiles[above]!];
  const [lowShare, highShare] = [PERCENTILES[above - 1]!, PERCENTILES[above]!];
  return lowShare + ((highShare - lowShare) * (value - low)) / (high - low);
}

/** It lies between the lowest and the highest of the instances' own, and is found there by halving. */
function mixedPercentile(at: number, spreads: readonly Spread[], weight: number): number {
  const own = spreads.map(({ percentiles }) => percentiles[at]!);
  let [low, high] = [Math.min(...own), Math.max(...own)];
  const wanted = PERCENTILES[at]! * weight * (1 - 1e-12);
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    let share = 0;
    for (const spread of spreads) share += spread.weight * shareUpTo(middle, spread.percentiles);
    if (share >= wanted) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Estimates the percentiles of all instances' calls together. Their average would be no percentile at all:
 * an idle instance would halve it, and a slow one vanish in it.
 */
export function mergeSpreads(all: readonly Spread[]): { mean: number; percentiles: number[] } {
  const known = all.filter(({ percentiles }) => percentiles.length > 0);
  const busy = known.filter(({ weight }) => weight > 0);
  // Percentiles outlast counts, since their window is longer.
  const lingering = known.filter(({ percentiles }) => percentiles.at(-1)! > 0);
  const spreads = busy.length > 0 ? busy : lingering.map((spread) => ({ ...spread, weight: 1 }));
  if (spreads.length === 0) return { mean: 0, percentiles: [] };
  const weight = spreads.reduce((sum, spread) => sum + spread.weight, 0);
  return {
    mean: spreads.reduce((sum, spread) => sum + spread.mean * spread.weight, 0) / weight,
    percentiles: PERCENTILES.map((_which, at) => mixedPercentile(at, spreads, weight)),
  };
}
