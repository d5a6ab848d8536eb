// Usage: node --expose-gc run.js [seconds]
import { setTimeout } from 'node:timers/promises';
import { Hystrix, type HystrixEvent } from 'hystrix-ts';
import { createGateway } from 'hystrix-ts/gateway';
import { whole } from '../../support/report.js';
import { below, oneOf } from '../chance.js';
import { check, checkHeap, heapMegabytes } from '../checks.js';
import { openDescriptors } from './descriptors.js';
import { checkDrain } from './drain.js';
import { eventually } from './eventually.js';
import { freeSlots, SLOTS } from './free-slots.js';
import { RoutesFile } from './routes-file.js';
import { Traffic } from './traffic.js';
import { Upstream } from './upstream.js';

const SECONDS = Number(process.argv[2] ?? 30);
const STAGES = 5;
const USERS = 60;
const LONGEST_DEATH_MS = 300;
const REWRITE_EVERY_MS = 500;
const PROVOKED: readonly HystrixEvent[] = [
  'FAILURE',
  'TIMEOUT',
  'SHORT_CIRCUITED',
  'SEMAPHORE_REJECTED',
  'CANCELLED',
  'FALLBACK_SUCCESS',
];

const unhandled: unknown[] = [];
process.on('unhandledRejection', (error) => unhandled.push(error));
const heard = new Set<HystrixEvent>();
Hystrix.on('command', ({ events }) => events.forEach((event) => heard.add(event)));

const healthy = new Upstream(true);
const troubled = [new Upstream(false), new Upstream(false), new Upstream(false)];
const upstreams = [healthy, ...troubled];
await Promise.all(upstreams.map((upstream) => upstream.start()));
const file = new RoutesFile(healthy, troubled);
let reloads = 0;
const gateway = createGateway({ file: file.path, env: {}, onReload: () => reloads++, onError: () => {} });
const url = await gateway.listen(0);
const traffic = new Traffic(url);

console.log(`${USERS} clients for ${SECONDS} s on Node ${process.version}`);
const socketsAtStart = openDescriptors().sockets;

/** Ends at rest, when every client has hung up and idle connections have had their time. */
async function stage(milliseconds: number): Promise<void> {
  const end = performance.now() + milliseconds;
  const repeat = async (task: () => Promise<unknown>): Promise<void> => {
    while (performance.now() < end) await task();
  };
  await Promise.all([
    traffic.crawl(),
    ...Array.from({ length: USERS }, () => repeat(() => traffic.visitAnyRoute())),
    repeat(() => setTimeout(below(1000)).then(() => oneOf(troubled).dieFor(below(LONGEST_DEATH_MS)))),
    repeat(() => setTimeout(REWRITE_EVERY_MS).then(() => file.rewrite())),
  ]);
  traffic.hangUp();
  await eventually(() => openDescriptors().sockets === socketsAtStart);
}

const rests: { all: number; sockets: number; heap: number }[] = [];
while (rests.length < STAGES) {
  await stage((1000 * SECONDS) / STAGES);
  rests.push({ ...openDescriptors(), heap: heapMegabytes() });
}

const sum = (numbers: Iterable<number>): number => [...numbers].reduce((total, each) => total + each, 0);
const checkNone = (claim: string, faults: Iterable<string>, otherwise: string): void =>
  check(claim, [...faults].length === 0, [...faults].slice(0, 5).join('; ') || otherwise);
const { outcomes, faults, wholeBy } = traffic;
const deaths = sum(troubled.map((upstream) => upstream.deaths));
const wrongUploads = sum(upstreams.map((upstream) => upstream.wrongUploads));

checkNone(
  'Every kind of trouble occurs',
  [
    ...PROVOKED.filter((event) => !heard.has(event)),
    ...(['broken', 'refused', 'left'] as const).filter((outcome) => !outcomes.has(outcome)),
    ...(['gets', 'uploads', 'uploadsSlowly', 'chats'] as const).filter((habit) => !wholeBy.has(habit)),
    ...(reloads === 0 ? ['reload'] : []),
  ].map((name) => `no ${name}`),
  `${deaths} deaths, ${reloads} reloads, ${PROVOKED.join(', ')}`,
);
checkNone('No request hangs', faults.hung, `${whole(sum(outcomes.values()))} ended`);
checkNone(
  'Every answer is whole and its own, or visibly broken',
  faults.wrong,
  Array.from(outcomes, ([outcome, count]) => `${whole(count)} ${outcome}`).join(', '),
);
check('So is every upload', wrongUploads === 0, `${wrongUploads} wrong`);
checkNone('A healthy upstream serves all who stay', faults.unhealthy, 'slow uploads and reloads included');
check(
  'No socket or descriptor leaks',
  rests.every(({ all, sockets }) => sockets === socketsAtStart && all <= rests[0]!.all),
  `${socketsAtStart} sockets at the start; at rest ${rests.map(({ all, sockets }) => `${sockets} of ${all}`).join(', ')} descriptors`,
);
checkNone(
  'No slot leaks',
  [...(await freeSlots(url, troubled))]
    .filter(([, admitted]) => admitted !== SLOTS)
    .map(([name, admitted]) => `${name} admits ${admitted}`),
  `each limit of ${SLOTS} admits ${SLOTS}`,
);
await checkDrain(gateway, url);
checkNone('No rejection goes unhandled', unhandled.map(String), 'none');
checkHeap(rests.map(({ heap }) => heap));

for (const upstream of upstreams) upstream.stop();
// This timer fires only if something else keeps the process alive.
void setTimeout(5000, undefined, { ref: false }).then(() => {
  check('Nothing outlives close()', false, process.getActiveResourcesInfo().join(', '));
  process.exit();
});
