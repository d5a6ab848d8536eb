import { inTurn } from '../support/in-turn.js';
import { printTable, verdict, whole } from '../support/report.js';
import { figureFrom, type Runtime } from '../support/runtimes.js';
import { DIMENSIONS } from './dimensions.js';

const MOST_IDLE_BYTES = 10_000;
const MOST_IMPORT_MS = 20;

const script = (name: string): URL => new URL(`./${name}.js`, import.meta.url);

export async function measureGrowth(runtime: Runtime, rounds: number): Promise<void> {
  const rows = [['What grows', 'Nanoseconds a call, at each size']];
  for (const [dimension, { title, sizes }] of Object.entries(DIMENSIONS)) {
    const costs = await inTurn(sizes, rounds, (size) =>
      figureFrom(runtime, script('measure'), dimension, `${size}`),
    );
    rows.push([title, sizes.map((size) => `${whole(costs.get(size)!)} at ${whole(size)}`).join('; ')]);
  }
  printTable(`Growth on Node ${runtime.version}`, rows);

  const bytes = figureFrom(runtime, script('idle-bytes'));
  const loads = await inTurn(['import', 'require'], 3 * rounds, (way) =>
    figureFrom(runtime, script('import-time'), way),
  );
  printTable(`Footprint on Node ${runtime.version}`, [
    ['What', 'Figure', 'Target'],
    [
      'An idle command',
      `${whole(bytes)} bytes`,
      verdict(`under ${whole(MOST_IDLE_BYTES)}`, bytes < MOST_IDLE_BYTES),
    ],
    ...Array.from(loads, ([way, ms]) => [
      `Loading by ${way}`,
      `${ms.toFixed(1)} ms`,
      verdict(`under ${MOST_IMPORT_MS}`, ms < MOST_IMPORT_MS),
    ]),
  ]);
}
