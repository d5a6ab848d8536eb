import { Hystrix } from 'hystrix-ts';
import { below, oneOf } from '../chance.js';
import { weather } from './dependency.js';

export const POOLS = ['queued', 'retried', 'partitioned', 'immediate', 'read', 'write', 'batch'] as const;
const COMMANDS = [...POOLS, 'limited', 'streamed'];

type Choices = Readonly<Record<string, readonly (string | number | boolean | null)[]>>;

const COMMAND_CHOICES: Choices = {
  'execution.isolation.thread.timeoutInMilliseconds': [null, 20, 100],
  'execution.isolation.thread.interruptOnTimeout': [null, false],
  'execution.isolation.thread.interruptOnFutureCancel': [null, true],
  'execution.isolation.semaphore.maxConcurrentRequests': [null, 5, 50],
  'fallback.isolation.semaphore.maxConcurrentRequests': [null, 2],
  'fallback.enabled': [null, null, null, false],
  'circuitBreaker.forceOpen': [null, null, null, null, null, null, null, true],
  'circuitBreaker.forceClosed': [null, null, null, true],
  'circuitBreaker.errorThresholdPercentage': [null, 25],
  'requestCache.enabled': [null, null, null, false],
};

const POOL_CHOICES: Choices = {
  coreSize: [null, 20, 100],
  maximumSize: [null, 150],
  allowMaximumSizeToDivergeFromCoreSize: [null, true],
  maxQueueSize: [null, 10, 500],
  queueSizeRejectionThreshold: [null, 500],
  keepAliveTimeMinutes: [null, 0],
};

const touched = new Set<string>();

/** Changes one property of one command or pool, and perhaps the weather. */
export function meddle(): void {
  const [subject, choices] =
    below(3) === 0
      ? [`threadpool.${oneOf(POOLS)}`, POOL_CHOICES]
      : [`command.${oneOf(COMMANDS)}`, COMMAND_CHOICES];
  const [name, values] = oneOf(Object.entries(choices));
  const key = `hystrix.${subject}.${name}`;
  touched.add(key);
  Hystrix.configure({ [key]: oneOf(values) });
  weather.isStorming = below(20) === 0;
}

export function stopMeddling(): void {
  Hystrix.configure(Object.fromEntries(Array.from(touched, (key) => [key, null])));
  weather.isStorming = false;
}
