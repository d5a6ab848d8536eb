import { get } from 'node:http';
import { createInterface } from 'node:readline';
import { onTestFinished, vi } from 'vitest';

/** Reports come from an interval. With only that on fake time, sockets and waits stay real. */
export function quickenReports() {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  let timer = setTimeout(function tick() {
    vi.advanceTimersByTime(1000);
    timer = setTimeout(tick, 40);
  });
  onTestFinished(() => {
    clearTimeout(timer);
    vi.useRealTimers();
  });
}

/** The first report that satisfies the condition, with the timeline as it then stands. */
export function reportWhere(url, isWanted: (report: any) => unknown = () => true) {
  return new Promise<any>((resolve, reject) => {
    let timeline;
    const request = get(url, { headers: { accept: 'text/event-stream' }, agent: false }, (response) => {
      const lines = createInterface(response).on('error', reject);
      lines.on('line', (line) => {
        if (line === '') return;
        const report = JSON.parse(line.slice('data: '.length));
        report.timeline = timeline = report.timeline ?? timeline;
        if (!isWanted(report)) return;
        resolve(report);
        request.destroy();
      });
    }).on('error', reject);
  });
}

export const hasRow = (name) => (report) => report.rows.some((row) => row.name === name);

/** The timeline in words, the oldest change first. */
export function story({ timeline }) {
  return timeline
    .map(({ subject, partition, state, times, note }) =>
      [subject, partition, state, times, note].filter(Boolean).join(' '),
    )
    .reverse();
}
