// Usage: npm run bench:transformer [-- rounds]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateProject } from './project.js';

const [SMALL, LARGE] = [200, 2000];
const MOST_ADDED = 0.15;
const TSPC = createRequire(import.meta.url).resolve('ts-patch/bin/tspc.js');
const PRINT_CPU_TIME = `process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  console.error((user + system) / 1000);
})`;

/** CPU time, since on a busy machine the clock also counts the work of others. */
function buildMilliseconds(folder: string, config: string): number {
  const args = ['--import', `data:text/javascript,${encodeURIComponent(PRINT_CPU_TIME)}`, TSPC, '-p', config];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0 || stdout !== '') throw new Error(`${config} did not build cleanly:\n${stdout}${stderr}`);
  return Number(stderr);
}

function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** Prints a row, and gives what the transformer adds, in milliseconds and as a share of the plain build. */
function measure(commands: number, rounds: number): { added: number; share: number } {
  const folder = mkdtempSync(join(tmpdir(), 'hystrix-bench-'));
  try {
    generateProject(folder, commands);
    // The first run fills ts-patch's cache of the patched compiler.
    buildMilliseconds(folder, 'transformed.json');
    const times = { plain: [] as number[], transformed: [] as number[] };
    const order = ['plain', 'transformed'] as const;
    for (let round = 0; round < rounds; round++)
      for (const build of round % 2 ? order.toReversed() : order)
        times[build].push(buildMilliseconds(folder, `${build}.json`));

    const [plain, transformed] = [median(times.plain), median(times.transformed)];
    const added = transformed - plain;
    const shown = (values: number[]): string =>
      `${median(values).toFixed(0)} ms (${Math.min(...values).toFixed(0)} to ${Math.max(...values).toFixed(0)})`;
    console.log(
      `${commands} commands: ${shown(times.plain)} without, ${shown(times.transformed)} with; ` +
        `adds ${((100 * added) / plain).toFixed(1)}%, ${(added / commands).toFixed(2)} ms a command`,
    );
    return { added, share: added / plain };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const rounds = Number(process.argv[2] ?? 7);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('The number of rounds must be 1 or more.');
console.log(
  `tspc, median CPU time of ${rounds}; Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`,
);
const small = measure(SMALL, rounds);
const large = measure(LARGE, rounds);
const targets = {
  [`At most ${100 * MOST_ADDED}% added at ${LARGE} commands`]: large.share <= MOST_ADDED,
  'No worse than linear': large.added / LARGE <= small.added / SMALL,
};
for (const [target, isMet] of Object.entries(targets)) console.log(`${target}: ${isMet ? 'yes' : 'NO'}`);
if (Object.values(targets).includes(false)) process.exitCode = 1;
