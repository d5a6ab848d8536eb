import { History } from '../history.js';
import { type Change, keyOf, type Report, type Row, type Settings, type Track } from '../report.js';
import { peakOf } from './curve.js';

/** A report with all that came before it. */
export class Scene {
  readonly history: History;
  readonly timeline: readonly Change[];
  /** The rate that fills a circle. It comes from the whole two minutes, so that falling traffic shows. */
  readonly fullRate: number;

  constructor(
    readonly report: Report,
    before: Scene | undefined,
  ) {
    // A copy, since a paused page goes on showing the scene before.
    this.history = new History(report.past ?? before?.history.past());
    if (report.past === undefined) this.history.record(report);
    this.timeline = report.timeline ?? before?.timeline ?? [];
    const commands = report.rows.filter(({ kind }) => kind === 'command');
    this.fullRate = Math.max(1, ...commands.map((row) => peakOf(this.trackOf(row)?.rate ?? [])));
  }

  trackOf(row: Row): Track | undefined {
    return this.history.track(keyOf(row));
  }

  settingsOf(row: Row): Settings {
    return this.report.settings[row.settings] ?? {};
  }
}
