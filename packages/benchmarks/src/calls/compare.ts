import { inTurn } from '../support/in-turn.js';
import { printTable, verdict, whole } from '../support/report.js';
import { figureFrom, type Runtime } from '../support/runtimes.js';
import { WORKLOADS } from './workloads.js';

const MEASURE = new URL('./measure.js', import.meta.url);
const OURS = 'hystrix-ts';

export async function compareCalls(runtime: Runtime, rounds: number): Promise<void> {
  const rows = [['Work', OURS, 'Peers, and how many times as fast we are', 'Target']];
  for (const [workload, { title, peers, target }] of Object.entries(WORKLOADS)) {
    const costs = await inTurn([OURS, ...peers], rounds, (name) =>
      figureFrom(runtime, MEASURE, workload, name),
    );
    const lead = (peer: string): number => costs.get(peer)! / costs.get(OURS)!;
    const wanted = runtime.major >= 24 ? target : 1;
    rows.push([
      title,
      whole(costs.get(OURS)!),
      peers.map((peer) => `${peer} ${whole(costs.get(peer)!)} (${lead(peer).toFixed(2)}×)`).join(', '),
      verdict(`${wanted}×`, lead(peers[0]!) >= wanted && peers.every((peer) => lead(peer) >= 1)),
    ]);
  }
  printTable(`Nanoseconds a call on Node ${runtime.version}`, rows);
}
