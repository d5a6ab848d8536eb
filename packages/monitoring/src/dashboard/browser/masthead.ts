import type { Health } from '../report.js';
import { button, html, setAttribute, setText } from './dom.js';
import { themeSwitch } from './theme.js';

export type Link = 'Connecting' | 'Live' | 'Paused' | 'Disconnected';

const TAB_COLOURS: Readonly<Record<Health, string>> = {
  open: '#d1242f',
  failing: '#d4590a',
  degraded: '#d4a012',
  healthy: '#1a8a4f',
  idle: '#8b95a3',
};

/** The top bar, and the browser's tab. */
export class Masthead {
  readonly element: HTMLElement;
  private readonly link = html('span', { class: 'link', role: 'status' });
  private readonly pause: HTMLElement;
  private readonly jumps: { section: HTMLElement; control: HTMLElement }[];

  constructor(sections: readonly HTMLElement[], onPause: () => void) {
    this.pause = button('', onPause, 'Pause');
    this.jumps = sections.map((section) => {
      const jump = (): void => {
        section.scrollIntoView();
        section.querySelector('h2')?.focus({ preventScroll: true });
      };
      return { section, control: button('', jump, section.getAttribute('aria-label') ?? '') };
    });
    this.element = html(
      'header',
      'masthead',
      html('h1', '', 'Hystrix'),
      html('nav', { 'aria-label': 'Sections' }, ...this.jumps.map(({ control }) => control)),
      this.link,
      this.pause,
      themeSwitch(),
    );
  }

  show(link: Link, isPaused: boolean): void {
    setText(this.link, link);
    setText(this.pause, isPaused ? 'Resume' : 'Pause');
    setAttribute(document.body, 'data-link', link);
    for (const { section, control } of this.jumps) control.hidden = section.closest('[hidden]') !== null;
  }

  /** So that a tab in the background still tells the news. */
  showInTab(health: Health, headline: string): void {
    const image = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="${TAB_COLOURS[health]}"/></svg>`;
    setText(document.querySelector('title')!, `${headline} · Hystrix`);
    setAttribute(
      document.querySelector('link[rel=icon]')!,
      'href',
      `data:image/svg+xml,${encodeURIComponent(image)}`,
    );
  }
}
