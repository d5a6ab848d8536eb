import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { pipeline } from 'node:stream/promises';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { printTable, whole } from '../support/report.js';
import type { Runtime } from '../support/runtimes.js';
import { expectAnswer } from '../support/stopwatch.js';
import { OURS, type Setup, withProxy } from './proxy-process.js';

const MB = 2 ** 20;
const SIZES = [128, 1024];
/** A slow reader takes at most this many MB a second, and before that nothing for a while. */
const SLOW_RATE = 100;
const FIRST_PAUSE_MS = 2000;
/** An upstream that reads nothing is timed, so the circuit has to outwait that pause. */
const SETUP: Setup = { name: OURS, routeCount: 1, timeout: 5 * FIRST_PAUSE_MS };

const BLOCK = randomBytes(MB);

function* bodyOf(megabytes: number): Generator<Buffer> {
  for (let count = 0; count < megabytes; count++) yield BLOCK;
}

async function digestOf(body: AsyncIterable<Buffer> | Iterable<Buffer>, isSlow: boolean): Promise<string> {
  const hash = createHash('sha1');
  if (isSlow) await sleep(FIRST_PAUSE_MS);
  let sincePause = 0;
  for await (const chunk of body) {
    hash.update(chunk);
    if (!isSlow || (sincePause += chunk.length) < MB) continue;
    sincePause = 0;
    await sleep(1000 / SLOW_RATE);
  }
  return hash.digest('hex');
}

/** Gives the digest of what arrived at the far end. */
async function transfer(url: string, method: string, megabytes: number, isSlow: boolean): Promise<string> {
  const headers = { 'x-megabytes': megabytes, 'x-slow': String(isSlow) };
  const outgoing = request(url, { method, headers, agent: false });
  const [[response]] = (await Promise.all([
    once(outgoing, 'response'),
    pipeline(bodyOf(method === 'PUT' ? megabytes : 0), outgoing),
  ])) as [[IncomingMessage], void];
  return method === 'PUT' ? text(response) : digestOf(response, isSlow);
}

/** Each transfer has a fresh gateway. If memory is flat, the larger body needs no more than the smaller. */
export async function measureLargeBodies(runtime: Runtime): Promise<void> {
  const upstream = createServer((incoming, response) => {
    const { method, headers } = incoming;
    if (method === 'GET') void pipeline(bodyOf(Number(headers['x-megabytes'])), response);
    else void digestOf(incoming, headers['x-slow'] === 'true').then((digest) => response.end(digest));
  });
  await once(upstream.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(upstream.address() as AddressInfo).port}`;

  const rows = [
    ['Transfer', 'At the start', ...SIZES.map((size) => `After ${whole(size)} MB`), 'MB a second'],
  ];
  for (const [method, title] of Object.entries({ GET: 'Download', PUT: 'Upload' })) {
    for (const isSlow of [false, true]) {
      const runs = [];
      for (const size of SIZES) {
        const expected = await digestOf(bodyOf(size), false);
        const run = await withProxy(runtime, SETUP, url, async (proxy) => {
          const peak = async (): Promise<string> => whole((await proxy.usage()).maxRSS / 1024);
          const [before, start] = [await peak(), performance.now()];
          expectAnswer(await transfer(proxy.url, method, size, isSlow), expected);
          return { before, rate: (size * 1000) / (performance.now() - start), after: await peak() };
        });
        runs.push(run);
      }
      const { before, rate } = runs.at(-1)!;
      rows.push([
        isSlow ? `${title}, read slowly` : title,
        before,
        ...runs.map(({ after }) => after),
        whole(rate),
      ]);
    }
  }
  upstream.close();
  printTable(`The gateway's peak resident memory in MB, on Node ${runtime.version}`, rows);
}
