import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  type Check,
  checkOptions,
  type CircuitEvent,
  Hystrix,
  refuseOption,
  registry,
} from '@hystrix-ts/core';
import { currentFrames } from '../stream/current-frames.js';
import { distinctNames } from '../stream/names.js';
import { Board, type Sample } from './board.js';
import { dashboardHandler, type HystrixDashboard, MOST_PAGES } from './handler.js';
import { readFrame, type Reading } from './merge/reading.js';
import type { Change } from './report.js';
import { Timeline } from './timeline.js';

export interface DashboardOptions {
  /** How many pages may be open at once. The default is 50. */
  readonly maxConcurrentConnections?: number;
}

/** After this many frames, the application's own work gets a turn. */
const FRAMES_AT_ONCE = 50;

const aLimit: Check<number> = (written, ...where) =>
  typeof written === 'number' && Number.isInteger(written) && written > 0
    ? written
    : refuseOption(written, ...where, 'a whole number above 0');

let board: Board | undefined;
let kept = { generation: -1, timeline: new Timeline() };

/** `Hystrix.reset()` starts it anew. */
function timeline(): Timeline {
  const { generation } = registry;
  if (kept.generation !== generation) kept = { generation, timeline: new Timeline() };
  return kept.timeline;
}

function stateAfter({ from, to }: CircuitEvent, isForced: boolean): Change['state'] {
  if (to === 'HALF_OPEN') return 'half-open';
  if (to === 'CLOSED') return isForced ? 'forced-closed' : 'closed';
  if (isForced) return 'forced-open';
  return from === 'HALF_OPEN' ? 'trial-failed' : 'open';
}

function record(event: CircuitEvent): void {
  const namesakes = registry.commands.all.filter(({ identity }) => identity.key === event.commandKey);
  const at = namesakes.findIndex(({ identity }) => identity.className === event.className);
  timeline().add({
    time: Date.now(),
    subject: distinctNames(namesakes)[at] ?? event.commandKey,
    partition: event.partition,
    state: stateAfter(event, namesakes[at]?.settings.forced !== undefined),
  });
}

async function sample(): Promise<Sample> {
  const readings: Reading[] = [];
  for (const frame of currentFrames()) {
    const reading = readFrame({ ...frame });
    if (reading !== undefined && readings.push(reading) % FRAMES_AT_ONCE === 0) await nextTurn();
  }
  return { instances: [], readings: [readings], timeline: timeline().changes };
}

/** A `(request, response)` handler that shows this process's commands, under whatever path it is mounted. */
export function hystrixDashboard(options?: DashboardOptions): HystrixDashboard {
  const checked = checkOptions(options, { maxConcurrentConnections: aLimit }, 'hystrixDashboard');
  if (board === undefined) {
    // From now on and with no timer, so that a page opened after the alert still shows what led to it.
    Hystrix.on('circuit', record);
    board = new Board(sample);
  }
  return dashboardHandler(board, checked.maxConcurrentConnections ?? MOST_PAGES);
}
