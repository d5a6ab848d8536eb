import { POINTS } from '../history.js';
import type { Series } from '../report.js';
import { setAttribute, svg } from './dom.js';

const HEIGHT = 200;

export function peakOf(series: Series): number {
  return series.reduce<number>((peak, value) => Math.max(peak, value ?? 0), 0);
}

/** The stretches that have values, each as where it starts and its points. */
function runsOf(series: Series, top: number): { from: number; to: number; points: string }[] {
  const runs: ReturnType<typeof runsOf> = [];
  series.forEach((value, at) => {
    if (value === null) return;
    const x = POINTS - series.length + at;
    const y = Math.round(HEIGHT - (HEIGHT * value) / top);
    // A first point is given a width, or a lone one would not show.
    if (runs.at(-1)?.to !== x - 1) runs.push({ from: x - 0.5, to: x, points: `${x - 0.5},${y}` });
    const run = runs.at(-1)!;
    run.to = x;
    run.points += ` ${x},${y}`;
  });
  return runs;
}

function areaOf(runs: ReturnType<typeof runsOf>): string {
  return runs.map(({ from, to, points }) => `M${from},${HEIGHT} ${points} ${to},${HEIGHT}Z`).join('');
}

/** Two minutes of a value, from zero to its own peak, and within it the part that went wrong. */
export class Curve {
  private readonly area = svg('path', 'area');
  private readonly bad = svg('path', 'bad');
  private readonly line = svg('path', 'line');
  readonly element = svg(
    'svg',
    {
      class: 'curve',
      viewBox: `0 0 ${POINTS - 1} ${HEIGHT}`,
      preserveAspectRatio: 'none',
      'aria-hidden': 'true',
    },
    this.area,
    this.bad,
    this.line,
  );

  show(series: Series = [], badSeries: Series = []): void {
    const top = peakOf(series) * 1.06 || 1;
    const runs = runsOf(series, top);
    setAttribute(this.area, 'd', areaOf(runs));
    setAttribute(this.line, 'd', runs.map(({ points }) => `M${points}`).join(''));
    setAttribute(this.bad, 'd', peakOf(badSeries) > 0 ? areaOf(runsOf(badSeries, top)) : '');
  }
}
