import { setTimeout as sleep } from 'node:timers/promises';
import { Hystrix } from 'hystrix-ts';
import type { Shop } from '../shop.js';
import { visitsTo } from './visit.js';

interface Spell {
  readonly story: string;
  readonly seconds: number;
  readonly visitsPerSecond: number;
  /** The backend's usual delay. Each request's is between half and one and a half times as long. */
  readonly delay: number;
  readonly failureRate: number;
}

const DAY: readonly Spell[] = [
  { story: 'A quiet morning', seconds: 8, visitsPerSecond: 15, delay: 20, failureRate: 0 },
  { story: 'A rush, and a few errors', seconds: 12, visitsPerSecond: 50, delay: 60, failureRate: 0.08 },
  {
    story: 'The backend slows: recommendations time out',
    seconds: 20,
    visitsPerSecond: 30,
    delay: 520,
    failureRate: 0,
  },
  { story: 'It recovers', seconds: 18, visitsPerSecond: 20, delay: 25, failureRate: 0 },
  { story: 'An outage: circuits open', seconds: 18, visitsPerSecond: 35, delay: 15, failureRate: 0.95 },
  { story: 'Trial calls close them again', seconds: 20, visitsPerSecond: 25, delay: 20, failureRate: 0 },
];

const STEP = 20;

let pace = 10;

/** Takes the shop through good times and bad. */
export async function runDay(shop: Shop): Promise<void> {
  // Small enough to fill up when the backend is slow.
  Hystrix.configure({ 'hystrix.threadpool.StockService.coreSize': 18 });
  const visit = visitsTo(shop);
  for (const { story, seconds, visitsPerSecond, delay, failureRate } of DAY) {
    console.log(`${new Date().toTimeString().slice(0, 8)}  ${story}`);
    for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(STEP)) {
      pace += (visitsPerSecond - pace) / 100;
      shop.backend.conditions = { delay: delay * (0.5 + Math.random()), failureRate };
      const arrivals = Math.floor((pace * STEP) / 1000 + Math.random());
      for (let arrival = 0; arrival < arrivals; arrival++) void visit();
    }
  }
}
