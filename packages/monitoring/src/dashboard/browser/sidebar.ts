import { HEALTHS, type InstanceStatus } from '../report.js';
import { ChangeList } from './changes.js';
import { circle } from './circle.js';
import { html, setChildren, setText } from './dom.js';
import { COUNTS, HEADLINES } from './figures.js';
import { clock, count } from './format.js';
import type { Scene } from './scene.js';
import { HEALTH_WORDS } from './wording.js';

function panel(title: string, ...content: HTMLElement[]): HTMLElement {
  return html(
    'section',
    { class: 'panel', 'aria-label': title },
    html('h2', { tabindex: '-1' }, title),
    ...content,
  );
}

function legend(): HTMLElement {
  const entry = (term: (Node | string)[], meaning: string, tone = ''): HTMLElement =>
    html('div', { 'data-tone': tone }, html('dt', '', ...term), html('dd', '', meaning));
  const healths = HEALTHS.map((each) =>
    entry([circle(each), HEALTH_WORDS[each].label], HEALTH_WORDS[each].meaning),
  );
  const outcomes = COUNTS.command.map(({ label, meaning, tone }) => entry([label], meaning, tone));
  const rates = HEADLINES.command.map(({ label, meaning }) => entry([label], meaning));
  return panel(
    'Legend',
    html('p', 'note', "A circle's size is traffic. Its colour and sign are health."),
    html('dl', 'legend', ...healths),
    html('p', 'note', 'A curve is two minutes of traffic. Its solid part failed or was refused.'),
    html('p', 'note', 'Counts cover the counting window, usually the last 10 seconds.'),
    html('dl', 'legend keyed', ...outcomes, ...rates),
  );
}

const ORDER: readonly InstanceStatus['state'][] = ['down', 'connecting', 'up'];

function instanceItem({ name, state, since, problem }: InstanceStatus): HTMLElement {
  const health = ({ down: 'open', connecting: 'idle', up: problem ? 'degraded' : 'healthy' } as const)[state];
  const what = state === 'down' ? `Since ${clock(since)}: ${problem}` : (problem ?? '');
  return html(
    'li',
    '',
    circle(health),
    html('b', '', name),
    html('span', state, state),
    html('span', 'what', what),
  );
}

/** The instances, the timeline and the legend. */
export class Sidebar {
  private readonly up = html('p', 'note');
  private readonly list = html('ul', { class: 'events instances', tabindex: '0', 'aria-label': 'Streams' });
  private readonly changes = new ChangeList();
  private readonly instances = panel('Instances', this.up, this.list);
  readonly timeline = panel('Timeline', this.changes.element);
  readonly element = html('aside', '', this.instances, this.timeline, legend());

  show({ report: { instances, time }, timeline }: Scene): void {
    const up = instances.filter(({ state }) => state === 'up').length;
    const sorted = instances.toSorted((a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state));
    this.instances.hidden = instances.length === 0;
    setText(this.up, `${count(up)} of ${count(instances.length)} up`);
    setChildren(this.list, sorted.map(instanceItem));
    this.changes.show(timeline, time);
  }
}
