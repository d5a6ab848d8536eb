import { keyOf, type Kind, type Row } from '../report.js';
import { Card } from './card.js';
import { type Choices, type Choose, matcher } from './choices.js';
import { arrange, html, setAttribute, setText } from './dom.js';
import { count } from './format.js';
import { ORDERS } from './order.js';
import type { Scene } from './scene.js';

/** A card that is out of sight takes its turn at one report in this many, unless its state changes. */
const TURNS = 5;
/** For this long after the pointer moves, no card moves away from under it. */
const STEADY_FOR = 1500;

/** The cards of one kind. */
export class CardGrid {
  readonly element: HTMLElement;
  private readonly grid = html('div', 'cards');
  private readonly total = html('span', 'total');
  private readonly cards = new Map<string, Card>();
  private readonly inSight = new WeakSet<Element>();
  private refreshers = new Map<Element, () => void>();
  private shown: { scene: Scene; choices: Choices } | undefined = undefined;
  private pointerMovedAt = -Infinity;
  private readonly observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        this.inSight[isIntersecting ? 'add' : 'delete'](target);
        if (isIntersecting) this.refreshers.get(target)?.();
      }
    },
    { rootMargin: '300px' },
  );

  constructor(
    private readonly kind: Kind,
    title: string,
    private readonly choose: Choose,
  ) {
    const heading = html('h2', { tabindex: '-1' }, `${title} `, this.total);
    this.element = html('section', { 'aria-label': title }, heading, this.grid);
    this.grid.addEventListener('pointermove', () => (this.pointerMovedAt = performance.now()));
  }

  /** Gives the number of cards that it shows. */
  show(scene: Scene, choices: Choices): number {
    const all = scene.report.rows.filter(({ kind }) => kind === this.kind);
    const rows = all.filter(matcher(choices)).sort(ORDERS[choices.sort].compare);
    const turn = scene === this.shown?.scene ? -1 : Math.round(scene.report.time / 1000) % TURNS;
    this.forgetAllBut(new Set(all.map(keyOf)));
    this.refreshers = new Map();
    rows.forEach((row, at) => {
      const card = this.cardFor(row);
      const refresh = (): void => card.show(row, scene);
      this.refreshers.set(card.element, refresh);
      if (this.inSight.has(card.element) || at % TURNS === turn || !card.hasStateOf(row)) refresh();
    });
    this.arrange([...this.refreshers.keys()], choices);
    setAttribute(this.grid, 'data-view', choices.view);
    setText(
      this.total,
      rows.length === all.length ? count(all.length) : `${count(rows.length)} of ${count(all.length)}`,
    );
    this.element.hidden = rows.length === 0;
    this.shown = { scene, choices };
    return rows.length;
  }

  private arrange(elements: Element[], choices: Choices): void {
    const isAiming = choices === this.shown?.choices && performance.now() - this.pointerMovedAt < STEADY_FOR;
    const isSameSet =
      elements.length === this.grid.childElementCount && elements.every((each) => each.isConnected);
    if (!isAiming || !isSameSet) arrange(this.grid, elements);
  }

  private cardFor(row: Row): Card {
    const key = keyOf(row);
    let card = this.cards.get(key);
    if (card === undefined) {
      this.cards.set(key, (card = new Card(row, () => this.choose({ show: key }))));
      this.observer.observe(card.element);
    }
    return card;
  }

  private forgetAllBut(keys: ReadonlySet<string>): void {
    for (const [key, card] of this.cards) {
      if (keys.has(key)) continue;
      this.observer.unobserve(card.element);
      this.cards.delete(key);
    }
  }
}
