import type { Change, Health } from '../report.js';
import { circle } from './circle.js';
import { html, setChildren, setText } from './dom.js';
import { clock, count, duration } from './format.js';

const STATES: Readonly<Record<Change['state'], [Health, string]>> = {
  open: ['open', 'Opened'],
  'found-open': ['open', 'Already open'],
  'forced-open': ['open', 'Forced open'],
  'half-open': ['degraded', 'Half-open for a trial'],
  'trial-failed': ['open', 'Trial failed'],
  closed: ['healthy', 'Closed'],
  'forced-closed': ['degraded', 'Forced closed'],
  disabled: ['idle', 'Circuit switched off'],
  down: ['open', 'Went down:'],
  up: ['healthy', 'Came back'],
};

function itemFor({ time, subject, partition, state, note, times = 1 }: Change): HTMLElement {
  const [health, words] = STATES[state];
  const text = [
    words,
    times > 1 && `${count(times)} times`,
    note,
    partition !== undefined && `for ${partition}`,
  ];
  return html(
    'li',
    '',
    circle(health),
    html('b', '', subject),
    html('time', { datetime: new Date(time).toISOString() }, clock(time)),
    html('span', 'what', text.filter(Boolean).join(' ')),
  );
}

/** A timeline, the latest change first. */
export class ChangeList {
  private readonly list = html('ol', { class: 'events', tabindex: '0', 'aria-label': 'State changes' });
  private readonly note = html('p', 'note');
  readonly element = html('div', '', this.note, this.list);
  private shown = '';

  show(changes: readonly Change[], now: number): void {
    const [latest] = changes;
    setText(
      this.note,
      latest ? `Last change ${duration(now - latest.time)} ago` : 'No state has changed so far.',
    );
    const content = JSON.stringify(changes);
    if (content === this.shown) return;
    this.shown = content;
    this.list.hidden = latest === undefined;
    setChildren(this.list, changes.map(itemFor));
  }
}
