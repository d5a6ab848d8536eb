import { PERCENTILES, type Row, type Series, type Settings } from '../report.js';
import { type SettingName, SETTINGS } from '../settings.js';
import { Curve, peakOf } from './curve.js';
import { html } from './dom.js';
import { spreadText } from './figures.js';
import { decimal, milliseconds, percent } from './format.js';
import type { Scene } from './scene.js';
import { differing, settingText } from './wording.js';

export function part(title: string, ...content: Element[]): HTMLElement {
  return html('section', '', html('h3', '', title), ...content);
}

export function chart(
  title: string,
  format: (value: number) => string,
  series: Series = [],
  bad?: Series,
): HTMLElement {
  const curve = new Curve();
  curve.show(series, bad);
  const labels = ['2 min ago', 'now'].map((label) => html('span', '', label));
  return part(`${title}: peak ${format(peakOf(series))}`, curve.element, html('p', 'axis', ...labels));
}

export function spreadBars(row: Row): HTMLElement {
  const longest = row.percentiles.at(-1) || 1;
  const bar = (label: string, value: number | null): HTMLElement => {
    const fill = html('i');
    fill.style.width = `${Math.min(100, (100 * (value ?? 0)) / longest).toFixed(1)}%`;
    return html(
      'div',
      '',
      html('dt', '', label),
      html('dd', '', html('span', '', fill), spreadText(row, value)),
    );
  };
  const bars = PERCENTILES.map((which, at) =>
    bar(which === 100 ? 'max' : `p${which}`, row.percentiles[at] ?? null),
  );
  const title = `${row.kind === 'command' ? 'Latency' : 'Batch size'}${row.hosts > 1 ? ', estimated over all hosts' : ''}`;
  // A collapser's frame has no minimum.
  return part(title, html('dl', 'bars', bar('mean', row.mean), ...bars.slice(1)));
}

export function settingsTable(settings: Settings): HTMLElement {
  const unlike = differing(settings);
  const lines = (Object.keys(SETTINGS) as SettingName[])
    .filter((name) => name in settings)
    .map((name) => {
      const value = html(unlike.includes(name) ? 'mark' : 'span', '', settingText(settings, name));
      return html('div', { title: name }, html('dt', '', SETTINGS[name].label), html('dd', '', value));
    });
  return part('Settings in force', html('dl', 'pairs', ...lines));
}

export function worstInstances({ worst = [] }: Row, { report }: Scene): HTMLElement {
  const line = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
    html('tr', '', ...cells.map((cell) => html(tag, '', cell)));
  const lines = worst.map(([instance, openHosts, rate, errorRate, p99]) =>
    line('td', [
      report.instances[instance]?.name ?? '',
      openHosts > 0 ? 'Open' : 'Closed',
      decimal(rate),
      percent(errorRate),
      milliseconds(p99),
    ]),
  );
  const head = html('thead', '', line('th', ['Instance', 'Circuit', 'Calls/s', 'Errors', 'p99']));
  return part('Worst instances', html('table', '', head, html('tbody', '', ...lines)));
}
