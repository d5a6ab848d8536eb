// Usage: node --expose-gc run.js [calls]
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Hystrix } from 'hystrix-ts';
import { whole } from '../../support/report.js';
import { check, checkHeap, heapMegabytes } from '../checks.js';
import { LONGEST_WAIT_MS } from './dependency.js';
import { freeSlots, SLOTS } from './free-slots.js';
import { COUNTED, Ledger } from './ledger.js';
import { meddle, stopMeddling } from './operator.js';
import { Service } from './service.js';
import { CALLS_IN_A_REQUEST, Traffic } from './traffic.js';

const CALLS = Number(process.argv[2] ?? 10_000_000);
const STAGES = 10;
const USERS = 200;
const MEDDLE_EVERY_MS = 10;
const DAY_MS = 86_400_000;

const unhandled: unknown[] = [];
process.on('unhandledRejection', (error) => unhandled.push(error));
// With this window the engine's rolling counts are its totals.
Hystrix.configure({ 'hystrix.command.default.metrics.rollingStats.timeInMilliseconds': DAY_MS });

const service = new Service();
const traffic = new Traffic(service);
const ledger = new Ledger();
let changes = 0;

// Nothing here keeps the process alive, so a call that never settled would leave the event loop empty.
process.once('beforeExit', () => {
  const open = traffic.started - traffic.settled;
  if (open > 0) check('Every call settles', false, `${whole(open)} never did`);
});

/** Ends at rest, when even the abandoned bodies have. */
async function stage(calls: number): Promise<void> {
  let requests = Math.ceil(calls / CALLS_IN_A_REQUEST);
  const operator = setInterval(() => (changes++, meddle()), MEDDLE_EVERY_MS).unref();
  const user = async (): Promise<void> => {
    while (requests-- > 0) {
      await traffic.request();
      // Open circuits answer within the tick, which would keep every timer from firing.
      await setImmediate();
    }
  };
  await Promise.all(Array.from({ length: USERS }, user));
  clearInterval(operator);
  await setTimeout(3 * LONGEST_WAIT_MS);
}

const heaps: number[] = [];
while (heaps.length < STAGES) {
  await stage(CALLS / STAGES);
  heaps.push(heapMegabytes());
}
stopMeddling();
console.log(
  `${whole(traffic.started)} calls in ${whole(process.uptime())} s on Node ${process.version}, ` +
    `with ${whole(changes)} property changes and ${whole(ledger.circuitChanges)} circuit changes`,
);

const direct = [...traffic.made].filter(([method]) => method !== 'collapsed');
const miscounted = direct.filter(([method, calls]) => ledger.answers.get(method) !== calls);
const impossible = ledger.impossibleStories();
check(
  'Every call settles once',
  traffic.settled === traffic.started && miscounted.length === 0 && impossible.length === 0,
  [
    `${whole(traffic.settled)} settled`,
    ...miscounted.map(([method, calls]) => `${method} answered ${ledger.answers.get(method)} of ${calls}`),
    ...impossible,
  ].join('; '),
);
check(
  'Every answer is its own call’s',
  traffic.faults.size === 0,
  [...traffic.faults].join('; ') || 'none wrong or stale',
);
for (const event of COUNTED) {
  const counted = Hystrix.commands().reduce((sum, { counts }) => sum + counts[event], 0);
  const heard = ledger.events.get(event) ?? 0;
  check(
    `${event} occurs and adds up`,
    heard > 0 && counted === heard,
    `${whole(counted)} counted, ${whole(heard)} heard`,
  );
}
const leaks = [...(await freeSlots(service))].filter(([, admitted]) => admitted !== SLOTS);
check(
  'No slot leaks',
  leaks.length === 0,
  leaks.map(([name, admitted]) => `${name} admits ${admitted}`).join('; ') ||
    `each limit of ${SLOTS} admits ${SLOTS}`,
);
check(
  'No rejection goes unhandled',
  unhandled.length === 0,
  `${unhandled.length} ${unhandled.slice(0, 1).join()}`.trim(),
);
checkHeap(heaps);
