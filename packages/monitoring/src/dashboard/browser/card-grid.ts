import { keyOf, type Kind, type Row } from '../report.js';
import { Card } from './card.js';
import { type Choices, type Choose, matcher } from './choices.js';
import { arrange, html, setAttribute, setText } from './dom.js';
import { count } from './format.js';
import { ORDERS } from './order.js';
import type { Scene } from './scene.js';

/** So many are drawn whole wherever the view is, which for most pages is all of them. */
const ALWAYS_DRAWN = 24;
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
  private choices: Choices | undefined = undefined;
  private pointerMovedAt = -Infinity;
  private readonly observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        this.inSight[isIntersecting ? 'add' : 'delete'](target);
        this.refreshers.get(target)?.();
      }
    },
    { rootMargin: '600px' },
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
    this.forgetAllBut(new Set(all.map(keyOf)));
    this.refreshers = new Map();
    rows.forEach((row, at) => {
      const card = this.cardFor(row);
      const refresh = (): void => card.show(row, scene, at < ALWAYS_DRAWN || this.inSight.has(card.element));
      this.refreshers.set(card.element, refresh);
      refresh();
    });
    this.arrange([...this.refreshers.keys()], choices);
    setAttribute(this.grid, 'data-view', choices.view);
    setText(
      this.total,
      rows.length === all.length ? count(all.length) : `${count(rows.length)} of ${count(all.length)}`,
    );
    this.element.hidden = rows.length === 0;
    this.choices = choices;
    return rows.length;
  }

  private arrange(wanted: Element[], choices: Choices): void {
    const present = [...this.grid.children];
    const isSameSet = wanted.length === present.length && wanted.every((each) => each.isConnected);
    if (!isSameSet || choices !== this.choices) return arrange(this.grid, wanted);
    if (performance.now() - this.pointerMovedAt < STEADY_FOR) return;
    arrange(this.grid, choices.sort === 'worst' ? wanted : this.exactInSight(wanted, present));
  }

  /** By a number, hundreds of cards trade places each second. Those above and below the view need not. */
  private exactInSight(wanted: Element[], present: Element[]): Element[] {
    const isNear = (element: Element): boolean => this.inSight.has(element);
    const from = Math.max(ALWAYS_DRAWN, present.findIndex(isNear));
    const to = Math.max(from, present.findLastIndex(isNear) + 1);
    const asTheyAre = (start: number, end?: number): Element[] => {
      const members = new Set(wanted.slice(start, end));
      return present.filter((element) => members.has(element));
    };
    return [
      ...wanted.slice(0, ALWAYS_DRAWN),
      ...asTheyAre(ALWAYS_DRAWN, from),
      ...wanted.slice(from, to),
      ...asTheyAre(to),
    ];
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
