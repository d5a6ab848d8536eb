import type { Report } from '../report.js';
import type { Choose } from './choices.js';
import { button, html } from './dom.js';

const EXAMPLE = `class Forecasts {
  @HystrixCommand({ fallbackMethod: 'seasonal' })
  async tomorrow(city: string) { … }
}

await forecasts.tomorrow('Oslo');`;

const paragraph = (text: string): HTMLElement => html('p', '', text);

function advice({ rows, instances }: Report, choose: Choose): [title: string, ...content: HTMLElement[]] {
  if (rows.length > 0)
    return ['Nothing matches', button('', () => choose({ filter: '', health: '' }), 'Show all')];
  if (instances.some(({ state }) => state === 'connecting')) return ['Connecting to the streams…'];
  if (instances.length > 0 && instances.every(({ state }) => state === 'down')) {
    return [
      'No stream is answering',
      paragraph('The dashboard keeps trying. Each URL on its command line must lead to a metrics stream:'),
      html('pre', '', "app.get('/hystrix.stream', hystrixStream());"),
      paragraph('A Java service has one at /hystrix.stream or /actuator/hystrix.stream.'),
    ];
  }
  const cure =
    instances.length > 0
      ? 'The streams answer, but list no command. Send the services some traffic.'
      : 'This page shows the process that serves it. For other processes, run hystrix dashboard with their stream URLs.';
  return [
    'No commands yet',
    paragraph('A command appears after its first call, or after verifyCommands().'),
    html('pre', '', EXAMPLE),
    paragraph(cure),
  ];
}

/** Says why there is no card, and what to do about it. */
export function emptyState(report: Report, choose: Choose): HTMLElement {
  const [title, ...content] = advice(report, choose);
  return html('div', 'empty', html('h2', '', title), ...content);
}
