import type { Row } from '../report.js';
import { html, setAttribute, setText } from './dom.js';
import type { Figure } from './figures.js';

export class FigureList<Of = Row> {
  readonly element: HTMLElement;
  private readonly cells: { figure: Figure<Of>; item: HTMLElement; value: HTMLElement }[];

  constructor(className: string, figures: readonly Figure<Of>[]) {
    this.cells = figures.map((figure) => {
      const value = html('dd');
      const attributes = { title: figure.meaning, 'data-tone': figure.tone ?? '' };
      return { figure, value, item: html('div', attributes, html('dt', '', figure.label), value) };
    });
    this.element = html('dl', className, ...this.cells.map(({ item }) => item));
  }

  show(subject: Of): void {
    for (const { figure, item, value } of this.cells) {
      const text = figure.text(subject);
      setText(value, text);
      item.toggleAttribute('hidden', text === '');
      setAttribute(item, 'data-zero', text === '0');
    }
  }
}
