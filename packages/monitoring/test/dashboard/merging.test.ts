import fc from 'fast-check';
import { beforeEach, describe, expect, it } from 'vitest';
import { hasRow, quickenReports, reportWhere } from './reports.js';
import { COLLAPSER, COMMAND, command, instance, POOL, standalone } from './streams.js';

const PERCENTILES = [0, 25, 50, 75, 90, 95, 99, 99.5, 100];
const TIMEOUT = 'executionIsolationThreadTimeoutInMilliseconds';

beforeEach(quickenReports);

/** The rows that these instances' frames make, by name, with their settings. */
async function merged(...framesOfEach) {
  const instances = await Promise.all(framesOfEach.map((frames) => instance(...frames, command('last'))));
  const { url } = await standalone(...instances.map((each) => each.url));
  const { rows, settings } = await reportWhere(url, (report) =>
    report.rows.some(({ name, hosts }) => name === 'last' && hosts === instances.length),
  );
  return Object.fromEntries(rows.map((row) => [row.name, { ...row, settings: settings[row.settings] }]));
}

function percentilesOf(latencies) {
  const sorted = latencies.toSorted((a, b) => a - b);
  return PERCENTILES.map((which) => sorted[Math.max(0, Math.ceil((which / 100) * sorted.length) - 1)]);
}

function timed(name, latencies) {
  const latencyExecute = Object.fromEntries(
    percentilesOf(latencies).map((value, at) => [PERCENTILES[at], value]),
  );
  const mean = latencies.reduce((sum, each) => sum + each) / latencies.length;
  return command(name, { success: latencies.length, latencyExecute, latencyExecute_mean: mean });
}

describe("Java's frames", () => {
  it('keep their values', async () => {
    const rows = await merged([COMMAND, POOL, COLLAPSER]);
    expect(rows.getUser).toMatchObject({
      group: 'UserService',
      health: 'failing',
      errorRate: 33.33,
      rate: 2.5,
      mean: 81,
    });
    expect(rows.getUser.counts).toMatchObject({
      success: 16,
      failure: 4,
      timeout: 2,
      poolRejected: 2,
      fallbackSuccess: 7,
    });
    expect(rows.getUser.percentiles).toEqual([0, 11, 61, 121, 151, 300, 301, 301, 301]);
    expect(rows.UserService).toMatchObject({
      kind: 'pool',
      errorRate: 8,
      counts: { executed: 23, capacity: 3 },
    });
    expect(rows.getUserById).toMatchObject({
      kind: 'collapser',
      mean: 2,
      counts: { batched: 8, batches: 3 },
    });
  });

  it('show the traffic that an open circuit refuses', async () => {
    const { cut } = await merged([
      command('cut', { isCircuitBreakerOpen: true, rollingCountShortCircuited: 500 }),
    ]);
    expect(cut).toMatchObject({ health: 'open', rate: 50, badRate: 50, errorRate: null });
  });
});

describe('several instances', () => {
  it('add their counts, and weigh error rates by calls and rates by their own windows', async () => {
    const { pay } = await merged(
      [command('pay', { success: 990 })],
      [command('pay', { failure: 10, propertyValue_metricsRollingStatisticalWindowInMilliseconds: 5000 })],
    );
    expect(pay).toMatchObject({ hosts: 2, counts: { success: 990, failure: 10 }, errorRate: 1, rate: 101 });
    expect(pay.worst.map(([place, , , errorRate]) => [place, errorRate])).toEqual([
      [1, 100],
      [0, 0],
    ]);
  });

  it('say on how many a circuit is open, and which settings differ', async () => {
    const open = command('pay', { isCircuitBreakerOpen: true, [`propertyValue_${TIMEOUT}`]: 1000 });
    const { pay } = await merged([open], [command('pay')], [open], [command('pay')], [command('pay')]);
    expect(pay).toMatchObject({ circuit: 'open', openHosts: 2, hosts: 5 });
    expect(pay.settings[TIMEOUT]).toEqual([
      ['300', 3],
      ['1000', 2],
    ]);
    expect(pay.settings.circuitBreakerErrorThresholdPercentage).toEqual([['50', 5]]);
  });

  it('give a slow instance its share of the latency, and an idle one none', async () => {
    const { pay } = await merged(
      [timed('pay', Array(980).fill(10))],
      [timed('pay', Array(20).fill(900))],
      [command('pay')],
    );
    expect(pay.percentiles).toEqual([10, 10, 10, 10, 10, 10, 900, 900, 900]);
    expect(pay.mean).toBe(27.8);
  });

  it('estimate percentiles close to those of all calls together', async () => {
    const range = fc.record({
      from: fc.integer({ min: 1, max: 2000 }),
      width: fc.integer({ min: 200, max: 3000 }),
      calls: fc.integer({ min: 400, max: 2000 }),
    });
    const evenly = ({ from, width, calls }) =>
      Array.from({ length: calls }, (_, at) => Math.round(from + (width * at) / calls));
    const cases = fc
      .sample(fc.tuple(range, range, range), { seed: 6, numRuns: 40 })
      .map((ranges) => ranges.map(evenly));
    const rows = await merged(
      ...[0, 1, 2].map((place) => cases.map((latencies, at) => timed(`case${at}`, latencies[place]))),
    );
    cases.forEach((latencies, at) => {
      const all = latencies.flat();
      rows[`case${at}`].percentiles.forEach((estimate, place) => {
        const rank = (100 * all.filter((latency) => latency <= estimate).length) / all.length;
        expect(Math.abs(rank - PERCENTILES[place])).toBeLessThan(1);
      });
    });
  });
});

describe("Turbine's frames", () => {
  const times = (value, hosts) =>
    typeof value === 'number'
      ? value * hosts
      : value?.constructor === Object
        ? summed(value, hosts)
        : (value ?? 'null');
  const summed = (frame, hosts) =>
    Object.fromEntries(Object.entries(frame).map(([field, value]) => [field, times(value, hosts)]));

  const version1 = { ...summed(COMMAND, 4), isCircuitBreakerOpen: '{"true":1,"false":3}' };
  const settings = Object.entries(COMMAND).filter(([field]) => field.startsWith('propertyValue_'));
  const version2 = {
    ...summed(COMMAND, 4),
    ...Object.fromEntries(
      settings.map(([field, value]) => [field, typeof value === 'boolean' ? value : String(value)]),
    ),
    isCircuitBreakerOpen: { true: 1, false: 3 },
  };

  it.each([
    [1, version1],
    [2, version2],
  ])('of version %i count as their hosts would', async (_version, frame) => {
    const { getUser } = await merged([': ping\n', { type: 'meta', name: 'meta' }, frame], [COMMAND]);
    expect(getUser).toMatchObject({
      hosts: 5,
      openHosts: 1,
      errorRate: 33.33,
      rate: 12.5,
      mean: 81,
      counts: { success: 80 },
    });
    expect(getUser.percentiles).toEqual(PERCENTILES.map((which) => COMMAND.latencyExecute[which]));
    expect(getUser.settings[TIMEOUT]).toEqual([['300', 5]]);
    expect(getUser.settings).not.toHaveProperty('executionIsolationThreadPoolKeyOverride');
  });

  it.each([{ deleteData: 'true' }, { reportingHosts: 0 }])('withdraw a command with %o', async (fields) => {
    const turbine = await instance(version1);
    const { url } = await standalone(turbine.url);
    await reportWhere(url, hasRow('getUser'));
    turbine.send({ type: 'HystrixCommand', name: 'getUser', ...fields }, command('next'));
    expect((await reportWhere(url, hasRow('next'))).rows).toHaveLength(1);
  });
});

describe('malformed frames', () => {
  it('leave every number finite, whatever a field holds', async () => {
    const odd = fc.oneof(
      fc.jsonValue({ maxDepth: 1 }),
      fc.constantFrom(1e308, -1, 1e-300, '{', '{"true":1e999}', { 50: 1e308 }),
    );
    const frames = [COMMAND, POOL, COLLAPSER].flatMap((frame, kind) => {
      const fields = fc.constantFrom(...Object.keys(frame).filter((field) => field !== 'type'));
      const samples = fc.sample(fc.dictionary(fields, odd, { minKeys: 5 }), { seed: 6, numRuns: 100 });
      return samples.map((spoiled, at) => ({ ...frame, ...spoiled, name: `odd${kind}.${at >> 1}` }));
    });
    const rows = Object.values<any>(
      await merged(...[0, 1].map((side) => frames.filter((_, at) => at % 2 === side))),
    );
    expect(rows.length).toBeGreaterThan(140);
    for (const { rate, badRate, mean, hosts, openHosts, errorRate, percentiles, counts } of rows) {
      const numbers = [
        rate,
        badRate,
        mean,
        hosts - openHosts,
        100 - errorRate,
        ...percentiles,
        ...Object.values(counts),
      ];
      expect(numbers.filter((value) => !(Number.isFinite(value) && value >= 0))).toEqual([]);
    }
  });

  it('may be named like what every object has', async () => {
    const rows = await merged([command('__proto__', { success: 1 }), command('constructor')]);
    expect(Object.keys(rows).sort()).toEqual(['__proto__', 'constructor', 'last']);
  });
});
