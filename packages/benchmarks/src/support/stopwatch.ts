import { setImmediate } from 'node:timers/promises';
import { median } from './median.js';

/** Makes some calls, checks their answers, and says how many it made. */
export type Lap = () => Promise<number>;

const WARM_UP_MS = 300;
const SLICES = 9;
const SLICE_MS = 60;

async function nanosecondsPerCallOver(milliseconds: number, lap: Lap): Promise<number> {
  const start = performance.now();
  let calls = 0;
  do {
    calls += await lap();
    // A service returns to its event loop, and work that was put off until then counts too.
    await setImmediate();
  } while (performance.now() - start < milliseconds);
  return ((performance.now() - start) * 1e6) / calls;
}

export async function nanosecondsPerCall(lap: Lap): Promise<number> {
  await nanosecondsPerCallOver(WARM_UP_MS, lap);
  const slices: number[] = [];
  while (slices.length < SLICES) slices.push(await nanosecondsPerCallOver(SLICE_MS, lap));
  return median(slices);
}

export function expectAnswer(actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`Expected ${String(expected)}, got ${String(actual)}.`);
}
