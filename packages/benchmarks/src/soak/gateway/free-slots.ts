import { Hystrix } from 'hystrix-ts';
import { eventually } from './eventually.js';
import { CIRCUITS } from './routes-file.js';
import type { Upstream } from './upstream.js';
import { HANG_MS, Visit } from './visit.js';

export const SLOTS = 10;

/** How many requests each circuit admits at once when its limit is `SLOTS`. A leaked slot would lower that. */
export async function freeSlots(url: string, upstreams: readonly Upstream[]): Promise<Map<string, number>> {
  Hystrix.configure({
    'hystrix.command.default.circuitBreaker.forceClosed': true,
    'hystrix.command.default.execution.isolation.thread.timeoutInMilliseconds': HANG_MS,
  });
  const admitted = new Map<string, number>();
  for (const circuit of CIRCUITS) {
    Hystrix.configure({
      [`hystrix.command.${circuit}.execution.isolation.semaphore.maxConcurrentRequests`]: SLOTS,
    });
    const gate = { held: 0 };
    for (const upstream of upstreams) upstream.gate = gate;
    let answered = 0;
    const visits = Array.from({ length: 2 * SLOTS }, () => new Visit(`${url}/${circuit}`, false));
    for (const visit of visits) {
      visit.request.end();
      void visit.outcome.then(() => answered++);
    }
    await eventually(() => gate.held + answered === visits.length);
    admitted.set(circuit, gate.held);
    for (const visit of visits) visit.leave();
  }
  return admitted;
}
