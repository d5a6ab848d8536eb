import type { Health } from '../report.js';
import { html, setAttribute, svg } from './dom.js';

/** Each health has a sign as well as a colour. */
const SIGNS: Readonly<Record<Health, string>> = {
  open: 'M7 7l10 10M17 7L7 17',
  failing: 'M8.5 6v7m0 4.5v.1M15.5 6v7m0 4.5v.1',
  degraded: 'M12 6v7m0 4.5v.1',
  healthy: 'M6.5 12.5l4 4 7-8.5',
  idle: 'M8 12h8',
};

export class Circle {
  private readonly sign = svg('path', '');
  readonly element = html(
    'span',
    'circle',
    svg('svg', { viewBox: '0 0 24 24', 'aria-hidden': 'true' }, this.sign),
  );

  show(health: Health): this {
    setAttribute(this.element, 'data-health', health);
    setAttribute(this.sign, 'd', SIGNS[health]);
    return this;
  }

  /** Its area follows the share, from 0 to 1, above the least that its sign needs. */
  resize(share: number): void {
    this.element.style.scale = (0.36 + 0.64 * Math.sqrt(share)).toFixed(2);
  }
}

export function circle(health: Health): HTMLElement {
  return new Circle().show(health).element;
}
