import { debuglog } from 'node:util';
import { outsideCallers } from '@hystrix-ts/core';
import type { Listener } from '../serving/connection.js';
import { History } from './history.js';
import type { Reading } from './merge/reading.js';
import { mergeRows } from './merge/rows.js';
import type { Change, InstanceStatus, Report } from './report.js';

const INTERVAL = 1000;

export interface Sample {
  readonly instances: InstanceStatus[];
  /** Each instance's, in the same order. */
  readonly readings: readonly (readonly Reading[])[];
  readonly timeline: readonly Change[];
}

const eventOf = (report: Report): Buffer => Buffer.from(`data: ${JSON.stringify(report)}\n\n`);

/** Makes a report each second for as long as somebody listens, and sends it to them. */
export class Board {
  private readonly history = new History();
  private readonly listeners = new Set<Listener>();
  /** Those who have had every report since they were told the past. */
  private readonly informed = new WeakSet<Listener>();
  private latest: { report: Report; timeline: readonly Change[] } | undefined = undefined;
  private timer: NodeJS.Timeout | undefined = undefined;
  private isSampling = false;
  private holds = 0;

  constructor(private readonly sample: () => Sample | Promise<Sample>) {}

  /** Keeps the reports coming, and so the history growing, until the function that it returns is called. */
  hold(): () => void {
    if (this.holds++ === 0) {
      // The timer outlives the request that starts it, and must not keep that one's context.
      this.timer = outsideCallers(() => setInterval(() => void this.tick(), INTERVAL).unref());
      void this.tick();
    }
    return () => {
      if (--this.holds > 0) return;
      clearInterval(this.timer);
      this.latest = undefined;
    };
  }

  listen(listener: Listener): () => void {
    this.listeners.add(listener);
    if (this.holds > 0) this.send([listener]);
    const release = this.hold();
    return () => {
      if (this.listeners.delete(listener)) release();
    };
  }

  private async tick(): Promise<void> {
    if (this.isSampling) return;
    this.isSampling = true;
    try {
      const time = Date.now();
      const { instances, readings, timeline } = await this.sample();
      const news = timeline === this.latest?.timeline ? undefined : timeline;
      const report = { time, instances, ...mergeRows(readings), timeline: news };
      this.history.record(report);
      if (this.holds > 0) this.latest = { report, timeline };
      this.send(this.listeners);
    } catch (error) {
      // The application must outlive its dashboard. The page notices the silence and says so.
      debuglog('hystrix')('The dashboard could not make a report: %O', error);
    } finally {
      this.isSampling = false;
    }
  }

  /** A page that reads too slowly misses reports, and is told the past again once it has caught up. */
  private send(listeners: Iterable<Listener>): void {
    if (this.latest === undefined) return;
    const { report, timeline } = this.latest;
    let news: Buffer | undefined;
    let whole: Buffer | undefined;
    for (const listener of listeners) {
      if (listener.isBehind) this.informed.delete(listener);
      else if (this.informed.has(listener)) listener.send((news ??= eventOf(report)));
      else {
        listener.send((whole ??= eventOf({ ...report, timeline, past: this.history.past() })));
        this.informed.add(listener);
      }
    }
  }
}
