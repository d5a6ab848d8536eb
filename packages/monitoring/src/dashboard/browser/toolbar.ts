import { HEALTHS, type Row } from '../report.js';
import type { Choices, Choose } from './choices.js';
import { circle } from './circle.js';
import { button, html, setAttribute, setText } from './dom.js';
import { count } from './format.js';
import { type Order, ORDERS } from './order.js';
import { HEALTH_WORDS } from './wording.js';

/** Filter, sort and view. */
export class Toolbar {
  readonly element: HTMLElement;
  private readonly filter = html('input', {
    type: 'search',
    placeholder: 'Filter',
    title: 'By name, group or pool. Press / to get here.',
    'aria-label': 'Filter',
    'aria-keyshortcuts': '/',
    autocapitalize: 'off',
    spellcheck: 'false',
  });
  private readonly sort = html(
    'select',
    { 'aria-label': 'Sort' },
    ...Object.entries(ORDERS).map(([value, { label }]) => html('option', { value }, label)),
  );
  private readonly chips = HEALTHS.map((health) => {
    const total = html('b');
    const { label, meaning } = HEALTH_WORDS[health];
    const toggle = (): void => this.choose({ health: chip.ariaPressed === 'true' ? '' : health });
    const chip = button({ class: 'chip', title: meaning }, toggle, circle(health), `${label} `, total);
    return { health, chip, total };
  });
  private readonly views = (['cards', 'list'] as const).map((view) => ({
    view,
    control: button('', () => this.choose({ view }), view === 'cards' ? 'Cards' : 'List'),
  }));

  constructor(private readonly choose: Choose) {
    const group = (label: string, className: string, controls: HTMLElement[]): HTMLElement =>
      html('div', { role: 'group', 'aria-label': label, class: className }, ...controls);
    this.element = html(
      'div',
      'toolbar',
      this.filter,
      group(
        'Health',
        'chips',
        this.chips.map(({ chip }) => chip),
      ),
      this.sort,
      group(
        'View',
        'segments',
        this.views.map(({ control }) => control),
      ),
    );
    this.filter.addEventListener('input', () => choose({ filter: this.filter.value }));
    this.sort.addEventListener('change', () => choose({ sort: this.sort.value as Order }));
    document.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target === this.filter || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      this.filter.focus();
    });
  }

  show(rows: readonly Row[], choices: Choices): void {
    this.element.hidden = rows.length === 0;
    if (this.filter.value !== choices.filter) this.filter.value = choices.filter;
    if (this.sort.value !== choices.sort) this.sort.value = choices.sort;
    for (const { view, control } of this.views) setAttribute(control, 'aria-pressed', view === choices.view);
    for (const { health, chip, total } of this.chips) {
      const matching = rows.filter((row) => row.kind === 'command' && row.health === health).length;
      setText(total, count(matching));
      setAttribute(chip, 'data-zero', matching === 0);
      setAttribute(chip, 'aria-pressed', health === choices.health);
    }
  }
}
