import { keyOf, type Past, percentile, type Report, type Series, type Track } from './report.js';

/** Two minutes, with a point at each end. */
export const POINTS = 121;

/** A new track, so that a history made from another's past leaves that one as it was. */
function advanced({ rate, badRate, p99 }: Track, gap: Series): Track {
  const advance = (series: Series): Series =>
    series.slice(Math.max(0, series.length + gap.length - POINTS)).concat(gap);
  return { rate: advance(rate), badRate: advance(badRate), p99: advance(p99) };
}

/** Each row's last two minutes. The server keeps one for pages yet to open, and each page carries its copy on. */
export class History {
  private time: number;
  private readonly tracks: Map<string, Track>;

  constructor({ time, tracks }: Past = { time: 0, tracks: [] }) {
    this.time = time;
    this.tracks = new Map(tracks);
  }

  track(key: string): Track | undefined {
    return this.tracks.get(key);
  }

  past(): Past {
    return { time: this.time, tracks: [...this.tracks] };
  }

  record({ time, rows }: Report): void {
    const seconds = Math.round((time - this.time) / 1000);
    const gap: Series = Array.from({ length: Math.min(seconds, POINTS) }, () => null);
    this.time = time;
    for (const [key, track] of this.tracks) this.tracks.set(key, advanced(track, gap));
    for (const row of rows) {
      const key = keyOf(row);
      const track = this.tracks.get(key) ?? { rate: [null], badRate: [null], p99: [null] };
      const last = track.rate.length - 1;
      track.rate[last] = row.rate;
      track.badRate[last] = row.badRate;
      track.p99[last] = percentile(row.percentiles, 99);
      this.tracks.set(key, track);
    }
    this.forgetAbsent(rows.length);
  }

  /** A row that is absent keeps its curve for when its instance is back, unless such rows pile up. */
  private forgetAbsent(present: number): void {
    for (const [key, { rate }] of this.tracks) {
      if (rate.at(-1) !== null) continue;
      if (this.tracks.size > present + 2000 || rate.every((value) => value === null)) this.tracks.delete(key);
    }
  }
}
