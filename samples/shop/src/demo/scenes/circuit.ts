import { setTimeout as sleep } from 'node:timers/promises';
import { Hystrix } from 'hystrix-ts';
import { HEALTHY } from '../../backend.js';
import type { Shop } from '../../shop.js';
import { type Observation, observe } from '../observer.js';
import { aside, conclusion, heading, row } from '../print.js';

const PAUSE = 280;
/** Ends the scene even if the circuit never does what it waits for. */
const MOST_CALLS = 40;

export async function circuit({ backend, stock }: Shop): Promise<void> {
  heading(
    '4. An outage',
    'The circuit opens to spare the backend, and trial calls find out when it is back.',
  );

  const calls: Observation<string>[] = [];
  const states: string[] = [];
  // A change that a call causes is told after that call's row.
  const news: string[] = [];
  const stopListening = Hystrix.on('circuit', ({ from, to }) => {
    states.push(to);
    if (to === 'HALF_OPEN') aside(`circuit ${from} → ${to}: the next call is a trial`);
    else news.push(`circuit ${from} → ${to}`);
  });

  async function keepAsking(isDone: () => boolean): Promise<void> {
    do {
      const seen = await observe(backend, () => stock.availability(1));
      calls.push(seen);
      row('availability(1)', seen.answer, seen);
      news.splice(0).forEach(aside);
      await sleep(PAUSE);
    } while (!isDone() && calls.length < MOST_CALLS);
  }

  await keepAsking(() => calls.length === 2);

  backend.conditions = { ...HEALTHY, failureRate: 1 };
  aside('the backend starts failing');
  await keepAsking(() => states.includes('HALF_OPEN'));

  backend.conditions = HEALTHY;
  aside('the backend recovers');
  await keepAsking(() => states.includes('CLOSED'));
  stopListening();

  const byFallback = calls.filter(({ events }) => events.includes('FALLBACK_SUCCESS')).length;
  const spared = calls.filter(({ exchanges }) => exchanges.length === 0).length;
  conclusion(
    `Of ${calls.length} calls, the fallback answered ${byFallback} and ${spared} never reached the backend. ` +
      `The circuit is ${states.at(-1) ?? 'unchanged'}.`,
  );
}
