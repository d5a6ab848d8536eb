// Usage: npm run bench [-- [calls] [growth] [gateway] [bodies] [--node 24] [--rounds 5]]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { compareCalls } from './calls/compare.js';
import { measureLargeBodies } from './gateway/large-bodies.js';
import { compareThroughput } from './gateway/throughput.js';
import { measureGrowth } from './growth/growth.js';
import { type Runtime, runtimeOf } from './support/runtimes.js';

const PARTS: Readonly<Record<string, (runtime: Runtime, rounds: number) => Promise<void>>> = {
  calls: compareCalls,
  growth: measureGrowth,
  gateway: compareThroughput,
  bodies: measureLargeBodies,
};

function countOf(flag: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag} takes a whole number above 0, not '${text}'.`);
  return Number(text);
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    node: { type: 'string', multiple: true, default: ['24', '20'] },
    rounds: { type: 'string', default: '5' },
  },
});
const rounds = countOf('rounds', values.rounds);
const parts = (positionals.length > 0 ? positionals : Object.keys(PARTS)).map((name) => {
  if (Object.hasOwn(PARTS, name)) return PARTS[name]!;
  throw new Error(`There is no part '${name}'. Choose from ${Object.keys(PARTS).join(', ')}.`);
});

console.log(`Medians of ${rounds} rounds; ${cpus().length} × ${cpus()[0]?.model}`);
for (const major of values.node) {
  const runtime = runtimeOf(countOf('node', major));
  for (const part of parts) await part(runtime, rounds);
}
