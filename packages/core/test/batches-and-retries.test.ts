import fc from 'fast-check';
import { defineCollapser, defineCommand, Hystrix, HystrixRequestContext } from 'hystrix-ts/core';
import { expect, it, vi } from 'vitest';
import { countsOf, elapse, sleep, useFreshEngine, watch } from './support/harness.js';

useFreshEngine();

const RUNS = { seed: 20_261_221, numRuns: 100 };
const upTo = (max, min = 0) => fc.integer({ min, max });

const traffic = fc.record({
  scope: fc.constantFrom('REQUEST', 'GLOBAL'),
  delay: upTo(8),
  most: upTo(5, 1),
  isMap: fc.boolean(),
  requests: fc.array(fc.array(fc.record({ at: upTo(12), key: upTo(6) }), { maxLength: 8 }), { maxLength: 4 }),
});

it('each caller gets the row of its key in time, from a batch that keeps to its scope and size', async () => {
  const property = fc.asyncProperty(traffic, async ({ scope, delay, most, isMap, requests }) => {
    Hystrix.reset();
    const batches = [];
    const load = (keys) => {
      const batch = { keys, context: HystrixRequestContext.current(), sentAt: Date.now(), asked: new Set() };
      const rows = keys.map((key) => Object.assign(key === 0 ? new Error() : {}, { key, batch }));
      batches.push(batch);
      return isMap ? new Map(rows.reverse().map((row) => [row.key, row])) : rows;
    };
    const one = defineCollapser(load, {
      scope,
      collapserProperties: { timerDelayInMilliseconds: delay, maxRequestsInBatch: most },
    });
    const ask = async ({ at, key }) => {
      await sleep(at);
      const askedAt = Date.now();
      const [{ status, value, reason }] = await Promise.allSettled([one(key)]);
      const { batch, key: given } = value ?? reason;
      batch.asked.add(key);
      expect([status, given]).toEqual([key === 0 ? 'rejected' : 'fulfilled', key]);
      expect(batch.context).toBe(scope === 'GLOBAL' ? undefined : HystrixRequestContext.current());
      expect(batch.sentAt - askedAt).toBeLessThanOrEqual(delay);
    };
    const all = watch(
      Promise.all(requests.map((calls) => HystrixRequestContext.run(() => Promise.all(calls.map(ask))))),
    );
    await elapse(25);

    expect(all).toEqual({ value: expect.any(Array) });
    for (const { keys, asked } of batches) {
      expect(keys.length).toBeLessThanOrEqual(most);
      expect([...keys].sort()).toEqual([...asked].sort());
    }
    expect(vi.getTimerCount()).toBe(0);
  });
  await fc.assert(property, RUNS);
});

it('a batch holds each distinct key once, in call order, whatever the kinds and number of keys', async () => {
  const ids = [upTo(300), fc.maxSafeInteger(), fc.string(), upTo(99).map((id) => `${id}@example.com`)];
  const others = fc.constantFrom(NaN, 0, -0, 0.5, null, undefined, '\0', 1n, '1');
  const lists = [...ids, fc.oneof(...ids), fc.oneof(...ids, others)].map((key) =>
    fc.array(key, { maxLength: 400, size: 'max' }),
  );
  const property = fc.asyncProperty(fc.oneof(...lists), async (keys) => {
    let batch = [];
    const one = defineCollapser((given) => (batch = given), {
      scope: 'GLOBAL',
      collapserProperties: { timerDelayInMilliseconds: 0 },
    });
    expect(await Promise.all(keys.map(one))).toEqual(keys);
    expect(batch).toEqual(
      keys.filter((key, place) => keys.findIndex((other) => Object.is(other, key)) === place),
    );
  });
  await fc.assert(property, RUNS);
});

const ENDINGS = {
  value: 'SUCCESS',
  ignored: 'BAD_REQUEST',
  error: 'FAILURE',
  refused: 'FAILURE',
  fatal: 'FAILURE',
};

// Steps take even times and the timeout is odd, so that no step ties with the deadline.
const even = (max) => upTo(max / 2, 1).map((half) => half * 2);
const script = fc.record({
  attempts: upTo(5, 1),
  backoff: even(20),
  timeout: even(120).map((time) => time + 1),
  steps: fc.array(
    fc.record({ takes: even(20), ending: fc.constantFrom(...Object.keys(ENDINGS), 'error', 'refused') }),
    { minLength: 5, maxLength: 5 },
  ),
});

function predict({ attempts, backoff, timeout, steps }) {
  for (let runs = 1, time = 0; ; runs++) {
    const { takes, ending } = steps[runs - 1];
    if ((time += takes) > timeout) return { runs, event: 'TIMEOUT' };
    if (runs === attempts || !['error', 'refused'].includes(ending)) return { runs, event: ENDINGS[ending] };
    if ((time += backoff) > timeout) return { runs, event: 'TIMEOUT' };
  }
}

it('a call with retries runs as often as a simple model says, has one outcome, and frees its slot', async () => {
  const property = fc.asyncProperty(script, async ({ attempts, backoff, timeout, steps }) => {
    Hystrix.reset();
    let runs = 0;
    const body = async (isProbe) => {
      if (isProbe) return 'free';
      const { takes, ending } = steps[runs++];
      await sleep(takes);
      return ending === 'value' || ending === 'refused' ? ending : Promise.reject(ending);
    };
    const call = defineCommand(body, {
      timeout,
      retry: { attempts, backoff, when: (error) => error !== 'fatal' },
      isFailure: (result) => result === 'refused',
      ignoreExceptions: [(error) => error === 'ignored'],
      threadPoolProperties: { coreSize: 1 },
    });
    const outcome = watch(call(false));
    await elapse(timeout);
    expect(Object.keys(outcome)).toHaveLength(1);
    await elapse(200);

    const expected = predict({ attempts, backoff, timeout, steps });
    const outcomes = Object.entries(countsOf('body')).filter(
      ([event]) => !/^(FALLBACK|EXCEPTION)/.test(event),
    );
    expect({ runs, outcomes }).toEqual({ runs: expected.runs, outcomes: [[expected.event, 1]] });
    expect(await call(true)).toBe('free');
  });
  await fc.assert(property, RUNS);
});
