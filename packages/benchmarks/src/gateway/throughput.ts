import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { inTurn } from '../support/in-turn.js';
import { median } from '../support/median.js';
import { printTable, verdict, whole } from '../support/report.js';
import type { Runtime } from '../support/runtimes.js';
import { CONTENDERS } from './contenders.js';
import { OURS, type ProxyProcess, type Setup, withProxy } from './proxy-process.js';

const CONNECTIONS = 50;
/** The compiler's work goes by requests, not by time. */
const WARM_UP_REQUESTS = 30_000;
const SECONDS = 4;
const TARGET = 1.15;
const CHECK = fileURLToPath(new URL('../../src/gateway/check.lua', import.meta.url));

const BODY = '{"id":42,"name":"Teapot","price":1999}';
const ANSWER =
  'HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nDate: Mon, 01 Jan 2024 00:00:00 GMT\r\n' +
  `Cache-Control: no-store\r\nConnection: keep-alive\r\nContent-Length: ${BODY.length}\r\n\r\n${BODY}`;
const REFUSAL = 'HTTP/1.1 400 Bad Request\r\nContent-Length: 0\r\n\r\n';
const EXPECTED = /^GET \/api\/items\/42\?detail=full .*\r\nx-from: gateway\r\n/is;

/** It parses next to nothing, so that it leaves the processors to the proxy. */
function cheapUpstream(): Server {
  return createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    socket.on('data', (data) => socket.write(EXPECTED.test(data.toString('latin1')) ? ANSWER : REFUSAL));
  });
}

async function load(url: string, seconds: number): Promise<{ requests: number; microseconds: number }> {
  const headers = ['Accept: application/json', 'User-Agent: wrk', 'Accept-Language: en'];
  const flags = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '--timeout', '10s', '-s', CHECK];
  const { stdout } = await promisify(execFile)('wrk', [
    ...flags,
    ...headers.flatMap((each) => ['-H', each]),
    url,
  ]);
  const result = JSON.parse(stdout.trim().split('\n').at(-1)!) as Record<
    'requests' | 'microseconds' | 'failures',
    number
  >;
  if (result.failures > 0 || result.requests === 0)
    throw new Error(`Answers were wrong or missing:\n${stdout}`);
  return result;
}

async function measure(proxy: ProxyProcess): Promise<{ rate: number; cpu: number }> {
  const cpuTime = (): Promise<number> =>
    proxy.usage().then((usage) => usage.userCPUTime + usage.systemCPUTime);
  for (let served = 0; served < WARM_UP_REQUESTS;) served += (await load(proxy.url, 1)).requests;
  const before = await cpuTime();
  const { requests, microseconds } = await load(proxy.url, SECONDS);
  return { rate: (requests * 1e6) / microseconds, cpu: ((await cpuTime()) - before) / requests };
}

export async function compareThroughput(runtime: Runtime, rounds: number): Promise<void> {
  const upstream = cheapUpstream();
  await once(upstream.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(upstream.address() as AddressInfo).port}`;

  const contenders = Object.keys(CONTENDERS).map((name) => ({ name, routeCount: 1 }));
  const grown = [10, 100, 1000].map((routeCount) => ({ name: OURS, routeCount }));
  const cpu = new Map<Setup, number[]>();
  const rates = await inTurn([...contenders, ...grown], rounds, async (setup) => {
    const figures = await withProxy(runtime, setup, url, measure);
    cpu.set(setup, [...(cpu.get(setup) ?? []), figures.cpu]);
    return figures.rate;
  }).finally(() => upstream.close());

  const columns = ['Requests a second', 'Processor µs a request'];
  const cells = (setup: Setup): string[] => [whole(rates.get(setup)!), median(cpu.get(setup)!).toFixed(1)];
  const ours = rates.get(contenders.find(({ name }) => name === OURS)!)!;
  const wanted = runtime.major >= 24 ? TARGET : 1;
  printTable(`Proxying for ${CONNECTIONS} connections on Node ${runtime.version}`, [
    ['Proxy', ...columns, 'How many times as fast we are', 'Target'],
    ...contenders.map((setup) => {
      const lead = ours / rates.get(setup)!;
      const comparison =
        setup.name === OURS ? ['', ''] : [`${lead.toFixed(2)}×`, verdict(`${wanted}×`, lead >= wanted)];
      return [setup.name, ...cells(setup), ...comparison];
    }),
  ]);
  printTable(`Requests for the last route, on Node ${runtime.version}`, [
    ['Routes', ...columns],
    ...grown.map((setup) => [whole(setup.routeCount), ...cells(setup)]),
  ]);
}
