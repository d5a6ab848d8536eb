import { readFileSync } from 'node:fs';
import {
  defineCollapser,
  defineCommand,
  Hystrix,
  HystrixBadRequestException,
  HystrixRequestContext,
  hystrix,
  JAVA_DEFAULTS,
} from 'hystrix-ts';
import { describe, expect, it } from 'vitest';
import {
  configure,
  elapse,
  never,
  outcomeOf,
  perform,
  sleep,
  useFreshEngine,
} from '../../../core/test/support/harness.js';
import { framesNow } from './client.js';

useFreshEngine();

const RECORDED = readFileSync(new URL('../recorded/stream-frames.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const fail = () => Promise.reject(new Error('down'));

/** Each field's name and JSON type. Turbine adds up whole numbers only. */
function shapeOf(value) {
  if (value === null || typeof value !== 'object') return Number.isInteger(value) ? 'integer' : typeof value;
  return Object.fromEntries(Object.entries(value).map(([field, each]) => [field, shapeOf(each)]));
}

/** The traffic that Hystrix's frames were recorded after. */
async function replayTraffic() {
  Hystrix.configure(JAVA_DEFAULTS);
  const getUser = defineCommand((task, _key = undefined) => perform(task), {
    commandKey: 'getUser',
    groupKey: 'UserService',
    executionType: 'ASYNCHRONOUS',
    timeout: 300,
    threadPoolProperties: { coreSize: 3 },
    cacheKey: (_task, key) => key,
    fallback: (_task, key) => (key === 'no fallback' ? fail() : 'guest'),
  });
  const getUserById = defineCollapser(async (ids) => ids, {
    collapserKey: 'getUserById',
    collapserProperties: { timerDelayInMilliseconds: 50 },
    cacheKey: (id) => id,
  });
  const slow = () => sleep(61);
  await HystrixRequestContext.run(async () => {
    for (let call = 0; call < 13; call++) await outcomeOf(getUser(slow, call));
    for (const hit of [0, 1]) await getUser(slow, hit);
    await outcomeOf(Promise.all([1, 2, 3, 4, 5].map(() => getUser(slow))));
    for (const key of ['a', 'b', 'c', 'no fallback']) await outcomeOf(getUser(fail, key));
    await outcomeOf(Promise.all([1, 2].map(() => getUser(() => sleep(400)))));
    await outcomeOf(getUser(() => Promise.reject(new HystrixBadRequestException('bad'))));
    for (const ids of [[1, 2, 3, 4, 5], [6, 7], [8], [1]]) await outcomeOf(Promise.all(ids.map(getUserById)));
  });
}

describe.each(RECORDED)('a $type frame', (recorded) => {
  it("has each of Hystrix's fields, with its type and, after the same traffic, its value", async () => {
    await replayTraffic();
    const [frame] = framesNow(recorded.type);

    const ofHystrix = Object.fromEntries(Object.keys(recorded).map((field) => [field, frame[field]]));
    expect(shapeOf(ofHystrix)).toEqual(shapeOf(recorded));
    const untimed = Object.entries(recorded).filter(([field]) => !/^(currentTime|latency)/.test(field));
    expect(frame).toMatchObject({ ...Object.fromEntries(untimed), currentTime: Date.now() });
  });
});

describe('a command frame', () => {
  it('times the body apart from the whole call', async () => {
    const call = defineCommand(perform, { fallback: () => sleep(100) });
    await outcomeOf(call(() => sleep(10)));
    await outcomeOf(call(() => sleep(21).then(fail)));
    expect(framesNow()[0]).toMatchObject({
      latencyExecute_mean: 15,
      latencyExecute: { 0: 10, 50: 10, 75: 21, 100: 21 },
      latencyTotal_mean: 65,
      latencyTotal: { 0: 10, 100: 121 },
    });
  });

  it('follows the circuit, and starts health over when it recovers', async () => {
    const call = defineCommand(perform, { fallback: () => 'spare' });
    for (let count = 0; count < 25; count++) await call(fail);
    expect(framesNow()[0]).toMatchObject({
      isCircuitBreakerOpen: true,
      circuitState: 'OPEN',
      requestCount: 20,
      errorPercentage: 100,
      rollingCountShortCircuited: 5,
    });

    await elapse(5000);
    const trial = call(() => sleep(10));
    expect(framesNow()[0]).toMatchObject({
      isCircuitBreakerOpen: true,
      circuitState: 'HALF_OPEN',
      currentConcurrentExecutionCount: 1,
    });

    await outcomeOf(trial);
    expect(framesNow()[0]).toMatchObject({
      isCircuitBreakerOpen: false,
      requestCount: 1,
      errorCount: 0,
      rollingCountFailure: 20,
    });

    await elapse(3_600_000);
    expect(framesNow()[0]).toMatchObject({ requestCount: 0, errorPercentage: 0, rollingCountFailure: 0 });
  });

  it('shows the errors of a circuit that is forced shut, and settings as they change', async () => {
    const call = defineCommand(perform, { fallback: () => 'spare' });
    configure('command', 'perform', { 'circuitBreaker.forceClosed': true });
    for (let count = 0; count < 30; count++) await call(fail);
    configure('command', 'perform', { timeout: 70, threadPoolKeyOverride: 'other' });
    expect(framesNow()[0]).toMatchObject({
      isCircuitBreakerOpen: false,
      errorCount: 30,
      threadPool: 'other',
      propertyValue_circuitBreakerForceClosed: true,
      propertyValue_executionTimeoutInMilliseconds: 70,
      propertyValue_executionIsolationThreadPoolKeyOverride: 'other',
    });
  });

  it('adds up partitions and counts the open ones', async () => {
    const call = defineCommand((_tenant, task) => perform(task), {
      partitionKey: (tenant) => tenant,
      fallback: () => 'spare',
      commandProperties: { 'circuitBreaker.requestVolumeThreshold': 1 },
    });
    await Promise.all([call('a', fail), call('b', fail), call('c', undefined)]);
    expect(framesNow()).toMatchObject([
      { circuitState: 'CLOSED', currentOpenPartitionCount: 2, requestCount: 3, errorPercentage: 66 },
    ]);
  });

  it('counts values of streams, collapsed requests and cancellations', async () => {
    const numbers = defineCommand(async function* numbers() {
      yield* [1, 2, 3];
    });
    for await (const number of numbers()) if (number === 2) break;
    const getOne = defineCollapser(
      defineCommand(async (ids) => ids),
      { scope: 'GLOBAL' },
    );
    await outcomeOf(Promise.all([1, 2, 3].map(getOne)));
    expect(framesNow()).toMatchObject([
      {
        rollingCountEmit: 2,
        rollingCountCancelled: 1,
        propertyValue_executionIsolationStrategy: 'SEMAPHORE',
      },
      { rollingCountCollapsedRequests: 3 },
    ]);
  });
});

it('a pool frame shows the queue, and remembers how far the pool once grew', async () => {
  const call = defineCommand(perform, {
    threadPoolProperties: {
      coreSize: 1,
      maximumSize: 3,
      allowMaximumSizeToDivergeFromCoreSize: true,
      maxQueueSize: 2,
    },
  });
  const calls = Promise.all([1, 2, 3, 4].map(() => call(() => sleep(10))));
  expect(framesNow('HystrixThreadPool')).toMatchObject([
    {
      currentActiveCount: 2,
      currentPoolSize: 2,
      currentQueueSize: 2,
      currentTaskCount: 4,
      currentCompletedTaskCount: 0,
    },
  ]);
  await outcomeOf(calls);
  for (const _round of [1, 2]) {
    await elapse(60_000);
    expect(framesNow('HystrixThreadPool')).toMatchObject([
      {
        currentPoolSize: 1,
        currentLargestPoolSize: 2,
        currentMaximumPoolSize: 3,
        currentCompletedTaskCount: 4,
        rollingMaxActiveThreads: 0,
      },
    ]);
  }
});

describe('names', () => {
  const names = () => framesNow().map(({ name }) => name);
  const serviceNamed = (name) =>
    hystrix(
      new {
        [name]: class {
          async find() {}
        },
      }[name](),
    );

  it('carry the class only where two commands have one name', async () => {
    await serviceNamed('Users').find();
    expect(names()).toEqual(['find']);
    await serviceNamed('Orders').find();
    expect(names()).toEqual(['Users.find', 'Orders.find']);
  });

  it('stay distinct when the classes have one name too', async () => {
    await serviceNamed('Users').find();
    await serviceNamed('Users').find();
    await defineCommand(perform, { commandKey: 'Users.find#2' })();
    await Promise.all([defineCommand(perform)(), defineCommand(perform)()]);
    expect(names()).toEqual(['Users.find', 'Users.find#2', 'Users.find#2#2', 'perform', 'perform#2']);
  });

  it('cannot break out of their frame', () => {
    const commandKey = '<img src=x onerror=alert(1)>"\r\n\ndata: {}';
    void defineCommand(never, { commandKey })();
    expect(names()).toEqual([commandKey]);
  });
});
