// How long `hystrix circuit` takes to reach three processes, through the Redis on 127.0.0.1:6379.
import { execFile, fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createClient } from 'redis';
import { median } from '../support/median.js';
import { printTable, verdict, whole } from '../support/report.js';

const ROUNDS = 40;
const CLI = fileURLToPath(new URL('../../../../dist/hystrix.bin.cjs', import.meta.url));
const env = {
  HYSTRIX_REDIS_URL: 'redis://127.0.0.1:6379',
  HYSTRIX_REDIS_PREFIX: `hystrix-bench-${randomUUID()}`,
};
const hash = `${env.HYSTRIX_REDIS_PREFIX}:overrides`;

const redis = await createClient({
  url: env.HYSTRIX_REDIS_URL,
  socket: { reconnectStrategy: false },
}).connect();
const instances = [1, 2, 3].map(() => fork(fileURLToPath(new URL('instance.ts', import.meta.url)), { env }));
const news = (): Promise<number[]> =>
  Promise.all(instances.map(async (instance) => (await once(instance, 'message'))[0] as number));

const sinceLaunch: number[] = [];
const sinceWrite: number[] = [];
try {
  await news();
  for (let round = 0; round < ROUNDS; round++) {
    const launched = Date.now();
    const command = [CLI, 'circuit', round % 2 ? 'close' : 'open', 'getUser'];
    const [times] = await Promise.all([news(), promisify(execFile)(process.execPath, command, { env })]);
    const stored = await redis.hGet(hash, 'hystrix.command.getUser.circuitBreaker.forceOpen');
    sinceLaunch.push(Math.max(...times) - launched);
    sinceWrite.push(Math.max(...times) - (JSON.parse(stored!) as { time: number }).time);
  }
} finally {
  for (const instance of instances) instance.kill();
  await redis.del(hash);
  redis.destroy();
}

const row = (name: string, times: number[]): string[] => [
  name,
  whole(median(times)),
  whole(Math.max(...times)),
];
printTable(`Milliseconds until the last of three circuits changed, over ${ROUNDS} commands`, [
  ['From', 'Median', 'Slowest'],
  row('Launching the command', sinceLaunch),
  row("Redis's time on the write", sinceWrite),
]);
console.log(verdict('Every instance within a second of the launch', Math.max(...sinceLaunch) < 1000));
