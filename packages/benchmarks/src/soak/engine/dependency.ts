import { setImmediate, setTimeout } from 'node:timers/promises';
import { HystrixBadRequestException } from 'hystrix-ts';
import { currentCommand } from 'hystrix-ts/ambient';
import { below, oneOf, weighted } from '../chance.js';

export class Outage extends Error {}

export const LONGEST_WAIT_MS = 120;

/** What one call asks for. A caller that may cancel gives a signal. */
export interface Order {
  readonly id: number;
  readonly signal: AbortSignal | undefined;
}

const FATES = weighted({
  answers: 800,
  answersLater: 100,
  fails: 50,
  throws: 10,
  refuses: 10,
  waits: 6,
  hangs: 4,
});

/** Set now and then, so that circuits open and close. */
export const weather = { isStorming: false };

/** One for all, since making a stack trace would be most of the soak's work. */
const outage = new Outage('The dependency is down.');
const badRequest = new HystrixBadRequestException('The order is bad.');

/** Answers, fails or hangs, by chance. A hang that never ends suits only a command that takes its slot back. */
export function depend<Value>(value: Value, { signal }: Order, mayNeverEnd: boolean = false): Promise<Value> {
  if (weather.isStorming) return Promise.reject(outage);
  switch (oneOf(FATES)) {
    case 'answers':
      return Promise.resolve(value);
    case 'answersLater':
      return setImmediate(value, { signal });
    case 'fails':
      return Promise.reject(outage);
    case 'throws':
      throw outage;
    case 'refuses':
      return Promise.reject(badRequest);
    case 'waits':
      return setTimeout(below(LONGEST_WAIT_MS), value, { signal: currentCommand().signal });
    case 'hangs':
      return mayNeverEnd
        ? new Promise(() => {})
        : setTimeout(LONGEST_WAIT_MS).then(() => Promise.reject(outage));
  }
}

export function dependNow(value: number): number {
  if (weather.isStorming || oneOf(FATES) === 'fails') throw outage;
  return value;
}
