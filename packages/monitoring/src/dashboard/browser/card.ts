import type { Row } from '../report.js';
import { CardBody } from './card-body.js';
import { Circle } from './circle.js';
import { button, html, setAttribute, setText } from './dom.js';
import type { Scene } from './scene.js';
import { circuitText, HEALTH_WORDS, subtitleOf } from './wording.js';

/**
 * A command, pool or collapser at a glance. Its name and state are always on the page, to be searched and
 * tabbed to. Its numbers are drawn only near the view, since hundreds of them take seconds to lay out.
 */
export class Card {
  readonly element: HTMLElement;
  private readonly circle = new Circle();
  private readonly subtitle = html('p', 'subtitle');
  private readonly circuit = html('span', 'circuit');
  private readonly health = html('span', 'health');
  private readonly numbers = html('div', 'numbers');
  private body: CardBody | undefined = undefined;
  private drawn: Row | undefined = undefined;

  constructor({ kind, name }: Row, onOpen: () => void) {
    const pieces = name.split(/(?<=\.)/).flatMap((piece, at) => (at > 0 ? [html('wbr'), piece] : [piece]));
    const title = html('h3', '', button({ 'aria-haspopup': 'dialog', title: name }, onOpen, ...pieces));
    const state = html('p', 'state', this.health, this.circuit);
    const header = html('header', '', this.circle.element, title, this.subtitle, state);
    this.element = html('article', { class: `card ${kind}`, 'aria-label': name }, header, this.numbers);
  }

  show(row: Row, scene: Scene, isNear: boolean): void {
    setAttribute(this.element, 'data-health', row.health);
    this.circle.show(row.health);
    setText(this.subtitle, subtitleOf(row));
    setText(this.health, row.health === 'open' ? '' : HEALTH_WORDS[row.health].label);
    setText(this.circuit, row.kind === 'command' ? circuitText(row) : '');
    setAttribute(this.circuit, 'data-circuit', row.circuit);
    this.numbers.classList.toggle('far', !isNear);
    if (!isNear || row === this.drawn) return;
    this.drawn = row;
    this.circle.resize(Math.min(1, row.rate / scene.fullRate));
    (this.body ??= new CardBody(row.kind, this.numbers)).show(row, scene);
  }
}
