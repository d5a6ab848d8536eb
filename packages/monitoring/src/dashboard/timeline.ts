import type { Change } from './report.js';

const MOST_CHANGES = 200;

/** The latest state changes. */
export class Timeline {
  /** The latest first. Each change makes a new list, by which a reader can tell that there was one. */
  changes: readonly Change[] = [];

  add(change: Change): void {
    const earlier = [...this.changes];
    this.changes = [change.state === 'trial-failed' ? foldTrials(change, earlier) : change, ...earlier].slice(
      0,
      MOST_CHANGES,
    );
  }
}

/**
 * An open circuit tries again every few seconds, which would soon push out the change that matters.
 * So a failed trial takes its own start, and the failed trial before it, out of `earlier`.
 */
function foldTrials(change: Change, earlier: Change[]): Change {
  const take = (state: Change['state']): Change | undefined => {
    const at = earlier.findIndex(
      (each) => each.subject === change.subject && each.partition === change.partition,
    );
    return earlier[at]?.state === state ? earlier.splice(at, 1)[0] : undefined;
  };
  take('half-open');
  return { ...change, times: (take('trial-failed')?.times ?? 0) + 1 };
}
