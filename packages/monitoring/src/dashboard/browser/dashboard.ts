import type { Report } from '../report.js';
import { CardGrid } from './card-grid.js';
import { type Choose, readChoices, writeChoices } from './choices.js';
import { Details } from './details.js';
import { html, setChildren, setText } from './dom.js';
import { emptyState } from './empty-state.js';
import { clock, count, counted } from './format.js';
import { type Link, Masthead } from './masthead.js';
import { Scene } from './scene.js';
import { Sidebar } from './sidebar.js';
import { Summary } from './summary.js';
import { Toolbar } from './toolbar.js';
import { verdictOf } from './verdict.js';

const MOST_NAMED = 3;

/** What the numbers leave out. */
function gapsIn({ instances, omitted }: Report): string {
  const down = instances.filter(({ state }) => state === 'down').map(({ name }) => name);
  const names = down.slice(0, MOST_NAMED).join(', ') + (down.length > MOST_NAMED ? ' and others' : '');
  return [
    down.length > 0 &&
      `${count(down.length)} of ${counted(instances.length, 'instance')} down, and not counted: ${names}.`,
    omitted > 0 && `There is no room for the ${count(omitted)} healthiest commands, pools and collapsers.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** The whole page: it holds the state, and has each part show it. */
export class Dashboard {
  private choices = readChoices();
  private latest: Scene | undefined = undefined;
  private paused: Scene | undefined = undefined;
  /** Why there is no connection, which may be unknown; `undefined` while there is one. */
  private loss: string | undefined = undefined;
  private frame = 0;

  private readonly choose: Choose = (change) => {
    this.choices = { ...this.choices, ...change };
    writeChoices(this.choices);
    this.draw();
  };

  private readonly staleness = html('p', { class: 'banner', role: 'alert' });
  private readonly gaps = html('p', { class: 'banner', role: 'status' });
  private readonly summary = new Summary();
  private readonly toolbar = new Toolbar(this.choose);
  private readonly empty = html('div');
  private readonly grids = [
    new CardGrid('command', 'Commands', this.choose),
    new CardGrid('pool', 'Pools', this.choose),
    new CardGrid('collapser', 'Collapsers', this.choose),
  ];
  private readonly sections = this.grids.map(({ element }) => element);
  private readonly sidebar = new Sidebar();
  private readonly details = new Details(this.choose);
  private readonly masthead = new Masthead([...this.sections, this.sidebar.timeline], () => {
    this.paused = this.paused ? undefined : this.latest;
    this.draw();
  });
  private readonly main = html(
    'main',
    '',
    this.summary.element,
    html('div', 'rows', this.toolbar.element, this.empty, ...this.sections),
    this.sidebar.element,
  );

  constructor(parent: HTMLElement) {
    parent.append(
      html('div', 'top', this.masthead.element, this.staleness),
      this.gaps,
      this.main,
      this.details.element,
    );
    addEventListener('hashchange', () => this.choose(readChoices()));
    this.draw();
  }

  receive(report: Report): void {
    this.latest = new Scene(report, this.latest);
    this.loss = undefined;
    const { health, headline } = verdictOf(report);
    this.masthead.showInTab(health, headline);
    this.drawSoon();
  }

  lose(reason: string): void {
    this.loss = reason;
    this.masthead.showInTab('idle', 'Disconnected');
    this.drawSoon();
  }

  /** A hidden tab has no animation frames, and so draws nothing. */
  private drawSoon(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private link(): Link {
    if (this.loss !== undefined) return 'Disconnected';
    if (this.paused) return 'Paused';
    return this.latest ? 'Live' : 'Connecting';
  }

  private draw(): void {
    const scene = this.paused ?? this.latest;
    this.main.hidden = scene === undefined;
    if (scene) this.drawScene(scene);
    const age = scene ? `These numbers are from ${clock(scene.report.time)}.` : '';
    const lost = ['Connection lost. Reconnecting…', this.loss, age].filter(Boolean).join(' ');
    const warning = this.loss !== undefined ? lost : this.paused ? `Paused. ${age}` : '';
    setText(this.staleness, warning);
    this.details.warn(warning);
    this.masthead.show(this.link(), this.paused !== undefined);
  }

  private drawScene(scene: Scene): void {
    const { report } = scene;
    setText(this.gaps, gapsIn(report));
    this.summary.show(scene, verdictOf(report));
    this.toolbar.show(report.rows, this.choices);
    const cards = this.grids.reduce((all, grid) => all + grid.show(scene, this.choices), 0);
    setChildren(this.empty, cards > 0 ? [] : [emptyState(report, this.choose)]);
    this.sidebar.show(scene);
    this.details.show(scene, this.choices.show);
  }
}
