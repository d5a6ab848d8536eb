import { Hystrix } from 'hystrix-ts';
import type { Order } from './dependency.js';
import { POOLS } from './operator.js';
import { type Service, TENANTS } from './service.js';

export const SLOTS = 10;

/** How many bodies each limit admits at once when it is set to `SLOTS`. A leaked slot would lower that. */
export async function freeSlots(service: Service): Promise<Map<string, number>> {
  Hystrix.configure({
    'hystrix.command.default.circuitBreaker.forceClosed': true,
    'hystrix.command.default.execution.isolation.semaphore.maxConcurrentRequests': SLOTS,
    'hystrix.command.read.requestCache.enabled': false,
    ...Object.fromEntries(POOLS.map((pool) => [`hystrix.threadpool.${pool}.coreSize`, SLOTS])),
  });
  const row = { key: 0, version: 0 };
  const order = (id: number): Order => ({ id, signal: undefined });
  const calls: Record<string, () => Promise<unknown>> = {
    queued: () => service.queued(order(1)),
    limited: () => service.limited(order(1)),
    retried: () => service.retried(order(1)),
    streamed: () => service.streamed(order(1)).next(),
    read: () => service.read(order(1), row),
    write: () => service.write(order(1), row),
    batch: () => service.batch([1]),
  };
  for (let tenant = 0; tenant < TENANTS; tenant++)
    calls[`partition ${tenant}`] = () => service.partitioned(order(tenant));

  service.gate = new Promise(() => {});
  const admitted = new Map<string, number>();
  for (const [name, call] of Object.entries(calls)) {
    service.heldAtGate = 0;
    await Promise.allSettled(Array.from({ length: 2 * SLOTS }, call));
    admitted.set(name, service.heldAtGate);
  }
  return admitted;
}
