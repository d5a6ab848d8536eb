import { setTimeout } from 'node:timers/promises';

const PATIENCE_MS = 5000;

/** Whether it came to hold in time. */
export async function eventually(holds: () => boolean): Promise<boolean> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!holds() && performance.now() < deadline) await setTimeout(10);
  return holds();
}
