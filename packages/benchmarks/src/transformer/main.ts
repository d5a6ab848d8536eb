// Usage: npm run bench:transformer [-- rounds]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '../support/median.js';
import { generateProject } from './project.js';

const [SMALL, LARGE] = [200, 2000];
const MOST_ADDED = 0.15;
const TSPC = createRequire(import.meta.url).resolve('ts-patch/bin/tspc.js');
const PRINT_CPU_TIME = `process.on('exit', () => {
  const { user, system } = process.cpuUsage();
  console.error(JSON.stringify({ total: (user + system) / 1000, inside: globalThis.insideTransformer }));
})`;

/** Milliseconds. The difference of two totals is too noisy to show growth, so the transformer is also timed itself. */
interface Times {
  readonly total: number;
  readonly inside: number;
}

/** CPU time, since on a busy machine the clock also counts the work of others. */
function timeBuild(folder: string, config: string): Times {
  const args = ['--import', `data:text/javascript,${encodeURIComponent(PRINT_CPU_TIME)}`, TSPC, '-p', config];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0 || stdout !== '') throw new Error(`${config} did not build cleanly:\n${stdout}${stderr}`);
  return JSON.parse(stderr) as Times;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function shown(values: readonly number[]): string {
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)].map(Math.round);
  return `${middle} ms (${least} to ${most})`;
}

/** Prints a row. Gives the transformer's time for each command, and the larger of the two measures of its share. */
function measure(commands: number, rounds: number): { perCommand: number; share: number } {
  const folder = mkdtempSync(join(tmpdir(), 'hystrix-bench-'));
  try {
    generateProject(folder, commands);
    // The first run fills ts-patch's cache of the patched compiler.
    timeBuild(folder, 'transformed.json');
    const runs = { plain: [] as Times[], transformed: [] as Times[] };
    const order = ['plain', 'transformed'] as const;
    for (let round = 0; round < rounds; round++)
      for (const build of round % 2 ? order.toReversed() : order)
        runs[build].push(timeBuild(folder, `${build}.json`));

    const plain = runs.plain.map(({ total }) => total);
    const transformed = runs.transformed.map(({ total }) => total);
    const inside = runs.transformed.map((times) => times.inside);
    const [addedShare, insideShare] = [
      median(transformed) / median(plain) - 1,
      median(inside) / median(plain),
    ];
    const perCommand = median(inside) / commands;
    console.log(
      `${commands} commands: ${shown(plain)} without, ${shown(transformed)} with, ${percent(addedShare)} more\n` +
        `  in the transformer: ${shown(inside)}, ${percent(insideShare)}, ${perCommand.toFixed(2)} ms a command`,
    );
    return { perCommand, share: Math.max(addedShare, insideShare) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const rounds = Number(process.argv[2] ?? 5);
if (!Number.isInteger(rounds) || rounds < 1) throw new Error('The number of rounds must be 1 or more.');
console.log(
  `tspc, median CPU time of ${rounds}; Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}`,
);
const small = measure(SMALL, rounds);
const large = measure(LARGE, rounds);
const targets = {
  [`At most ${100 * MOST_ADDED}% added at ${LARGE} commands`]: large.share <= MOST_ADDED,
  'No worse than linear': large.perCommand <= small.perCommand,
};
for (const [target, isMet] of Object.entries(targets)) console.log(`${target}: ${isMet ? 'yes' : 'NO'}`);
if (Object.values(targets).includes(false)) process.exitCode = 1;
