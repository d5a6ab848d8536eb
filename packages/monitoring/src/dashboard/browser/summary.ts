import { POINTS } from '../history.js';
import type { Count, Row, Series } from '../report.js';
import { Circle } from './circle.js';
import { Curve } from './curve.js';
import { html, setAttribute, setText } from './dom.js';
import { FigureList } from './figure-list.js';
import type { Figure } from './figures.js';
import { count, decimal, percent } from './format.js';
import type { Scene } from './scene.js';
import type { Verdict } from './verdict.js';

type Commands = readonly Row[];

const sum = (rows: Commands, measure: (row: Row) => number): number =>
  rows.reduce((all, row) => all + measure(row), 0);

const totalOf = (name: Count) => (rows: Commands) => count(sum(rows, ({ counts }) => counts[name] ?? 0));

const TOTALS: readonly Figure<Commands>[] = [
  { label: 'calls/s', meaning: 'Of all commands', text: (rows) => decimal(sum(rows, ({ rate }) => rate)) },
  {
    label: 'failed or refused',
    meaning: 'Failures, timeouts, rejections and short circuits, of all calls',
    text(rows) {
      const all = sum(rows, ({ rate }) => rate);
      return percent(all > 0 ? (100 * sum(rows, ({ badRate }) => badRate)) / all : null);
    },
  },
  { label: 'fallbacks', meaning: 'Calls that a fallback answered lately', text: totalOf('fallbackSuccess') },
  { label: 'thrown', meaning: 'Errors that reached callers lately', text: totalOf('thrown') },
];

/** Rows that have gone count too, or the curve's past would change when an instance goes down. */
function totalSeries({ history }: Scene, measure: 'rate' | 'badRate'): Series {
  const totals: Series = Array.from({ length: POINTS }, () => null);
  for (const [key, { [measure]: series }] of history.past().tracks) {
    if (!key.startsWith('command:')) continue;
    series.forEach((value, at) => {
      const place = POINTS - series.length + at;
      if (value !== null) totals[place] = (totals[place] ?? 0) + value;
    });
  }
  return totals;
}

/** The verdict, and all commands added up. */
export class Summary {
  private readonly circle = new Circle();
  private readonly headline = html('h2', { 'aria-live': 'polite' });
  private readonly detail = html('p');
  private readonly totals = new FigureList('headlines', TOTALS);
  private readonly curve = new Curve();
  readonly element = html(
    'section',
    { class: 'summary', 'aria-label': 'Summary' },
    html('div', 'verdict', this.circle.element, html('div', '', this.headline, this.detail)),
    this.totals.element,
    html(
      'figure',
      '',
      this.curve.element,
      html('figcaption', 'axis', html('span', '', '2 min ago'), html('span', '', 'now')),
    ),
  );

  show(scene: Scene, { health, headline, detail }: Verdict): void {
    this.element.hidden = scene.report.rows.length === 0;
    setAttribute(this.element, 'data-health', health);
    this.circle.show(health);
    setText(this.headline, headline);
    setText(this.detail, detail);
    this.totals.show(scene.report.rows.filter(({ kind }) => kind === 'command'));
    this.curve.show(totalSeries(scene, 'rate'), totalSeries(scene, 'badRate'));
  }
}
