import { setImmediate as nextTurn } from 'node:timers/promises';
import { limitIn } from '../serving/audience.js';
import { currentFrames, FRAMES_AT_ONCE } from '../stream/current-frames.js';
import { Board, type Sample } from './board.js';
import { dashboardHandler, type HystrixDashboard } from './handler.js';
import { readFrame, type Reading } from './merge/reading.js';
import { ownTimeline, recordChanges } from './own-timeline.js';

export interface DashboardOptions {
  /** How many pages may be open at once. The default is 50. */
  readonly maxConcurrentConnections?: number;
}

let board: Board | undefined;

async function sample(): Promise<Sample> {
  const readings: Reading[] = [];
  for (const frame of currentFrames()) {
    const reading = readFrame({ ...frame });
    if (reading !== undefined && readings.push(reading) % FRAMES_AT_ONCE === 0) await nextTurn();
  }
  return { instances: [], readings: [readings], timeline: ownTimeline().changes };
}

/** A `(request, response)` handler that shows this process's commands, under whatever path it is mounted. */
export function hystrixDashboard(options?: DashboardOptions): HystrixDashboard {
  const limit = limitIn(options, 'hystrixDashboard');
  if (board === undefined) {
    recordChanges();
    board = new Board(sample);
  }
  return dashboardHandler(board, limit);
}
