import { keyOf, type Row } from '../report.js';
import { ChangeList } from './changes.js';
import type { Choose } from './choices.js';
import { Circle } from './circle.js';
import { chart, part, settingsTable, spreadBars, worstInstances } from './detail-parts.js';
import { button, html, setAttribute, setChildren, setText } from './dom.js';
import { FigureList } from './figure-list.js';
import { ALL_COUNTS, HEADLINES, spreadText } from './figures.js';
import { decimal } from './format.js';
import type { Scene } from './scene.js';
import { circuitText, HEALTH_WORDS, settingText, subtitleOf } from './wording.js';

function figures(className: string, table: typeof HEADLINES, row: Row): HTMLElement {
  const list = new FigureList(className, table[row.kind]);
  list.show(row);
  return list.element;
}

function partsOf(row: Row, scene: Scene): HTMLElement[] {
  const track = scene.trackOf(row);
  const settings = scene.settingsOf(row);
  const window = settingText(settings, 'metricsRollingStatisticalWindowInMilliseconds');
  const hasSpread = row.kind !== 'pool';
  const p99 = row.kind === 'command' ? 'p99 latency' : 'p99 batch size';
  return [
    chart('Traffic', (rate) => `${decimal(rate)} calls/s`, track?.rate, track?.badRate),
    hasSpread && chart(p99, (value) => spreadText(row, value), track?.p99),
    part(window ? `Counts, last ${window}` : 'Counts', figures('counts', ALL_COUNTS, row)),
    hasSpread && spreadBars(row),
    settingsTable(settings),
    row.worst !== undefined && worstInstances(row, scene),
  ].filter((each) => each !== false);
}

/** All that is known of one row. */
export class Details {
  private readonly circle = new Circle();
  private readonly name = html('h2', { id: 'details-name' });
  private readonly subtitle = html('p', 'subtitle');
  private readonly headlines = html('div');
  private readonly warning = html('p', 'banner');
  private readonly parts = html('div', 'parts');
  private readonly changes = new ChangeList();
  private readonly timeline = part('Timeline', this.changes.element);
  readonly element: HTMLDialogElement = html(
    'dialog',
    { 'aria-labelledby': 'details-name' },
    html(
      'header',
      '',
      this.circle.element,
      html('div', 'names', this.name, this.subtitle),
      this.headlines,
      // Beside an open circuit, "Close" would promise something else.
      button('', () => this.element.close(), 'Done'),
    ),
    this.warning,
    html('div', 'body', this.parts, this.timeline),
  );

  constructor(choose: Choose) {
    this.element.addEventListener('close', () => this.element.open || choose({ show: '' }));
    this.element.addEventListener('click', ({ target }) => target === this.element && this.element.close());
  }

  /** The dialog covers the page's own banners, so it repeats the one about old numbers. */
  warn(text: string): void {
    setText(this.warning, text);
  }

  show(scene: Scene, key: string): void {
    if (key === '') return this.element.close();
    const row = scene.report.rows.find((each) => keyOf(each) === key);
    const name = key.slice(key.indexOf(':') + 1);
    const state =
      row &&
      (row.kind === 'command'
        ? `Circuit: ${circuitText(row)}`
        : `${HEALTH_WORDS[row.health].label} ${row.kind}`);
    setAttribute(this.element, 'data-health', row?.health ?? 'idle');
    this.circle.show(row?.health ?? 'idle');
    setText(this.name, name);
    setText(
      this.subtitle,
      row ? [state, subtitleOf(row)].filter(Boolean).join(' · ') : 'No instance reports it at present.',
    );
    setChildren(this.headlines, row ? [figures('headlines', HEADLINES, row)] : []);
    setChildren(this.parts, row ? partsOf(row, scene) : []);
    this.timeline.hidden = !key.startsWith('command:');
    this.changes.show(
      scene.timeline.filter(({ subject }) => subject === name),
      scene.report.time,
    );
    if (!this.element.open) this.element.showModal();
  }
}
