import type { Row } from '../report.js';
import { Circle } from './circle.js';
import { Curve } from './curve.js';
import { button, html, setAttribute, setText } from './dom.js';
import { FigureList } from './figure-list.js';
import { COUNTS, HEADLINES, SPREADS } from './figures.js';
import type { Scene } from './scene.js';
import { circuitText, differing, HEALTH_WORDS, settingsLine, subtitleOf } from './wording.js';

/** A command, pool or collapser at a glance. */
export class Card {
  readonly element: HTMLElement;
  private readonly circle = new Circle();
  private readonly curve = new Curve();
  private readonly subtitle = html('p', 'subtitle');
  private readonly circuit = html('span', 'circuit');
  private readonly health = html('span', 'health');
  private readonly settings = html('span');
  private readonly differences = html('mark');
  private readonly lists: FigureList[];
  private shown: Row | undefined = undefined;

  constructor({ kind, name }: Row, onOpen: () => void) {
    const headlines = new FigureList('headlines', HEADLINES[kind]);
    const counts = new FigureList('counts', COUNTS[kind]);
    const spread = new FigureList('spread', SPREADS[kind]);
    this.lists = [headlines, counts, spread];
    const pieces = name.split(/(?<=\.)/).flatMap((piece) => [piece, html('wbr')]);
    const title = html('h3', '', button({ 'aria-haspopup': 'dialog', title: name }, onOpen, ...pieces));
    const state = html('p', 'state', this.health, this.circuit);
    this.element = html(
      'article',
      { class: `card ${kind}`, 'aria-label': name },
      html('header', '', this.circle.element, title, this.subtitle, state),
      headlines.element,
      this.curve.element,
      counts.element,
      spread.element,
      html('p', 'settings', this.settings, ' ', this.differences),
    );
  }

  /** Whether it shows the state that this row is in, even if with older numbers. */
  hasStateOf({ health, circuit, openHosts }: Row): boolean {
    return (
      this.shown?.health === health && this.shown.circuit === circuit && this.shown.openHosts === openHosts
    );
  }

  show(row: Row, scene: Scene): void {
    if (row === this.shown) return;
    this.shown = row;
    const settings = scene.settingsOf(row);
    const track = scene.trackOf(row);
    setAttribute(this.element, 'data-health', row.health);
    this.circle.show(row.health).resize(Math.min(1, row.rate / scene.fullRate));
    this.curve.show(track?.rate, track?.badRate);
    setText(this.subtitle, subtitleOf(row));
    setText(this.health, row.health === 'open' ? '' : HEALTH_WORDS[row.health].label);
    setText(this.circuit, row.kind === 'command' ? circuitText(row) : '');
    setAttribute(this.circuit, 'data-circuit', row.circuit);
    setText(this.settings, settingsLine(row.kind, settings));
    setText(this.differences, differing(settings).length > 0 ? 'Settings differ' : '');
    for (const list of this.lists) list.show(row);
  }
}
