import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineCollapser, defineCommand } from 'hystrix-ts/core';
import { registerHystrixMetrics } from 'hystrix-ts/prometheus';
import { Registry } from 'prom-client';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findProgram } from '../../../../scripts/test-programs.js';
import { elapse, perform, sleep, useFreshEngine } from '../../../core/test/support/harness.js';

useFreshEngine();

const PROMTOOL = findProgram('promtool');
const PAGE = readFileSync(new URL('../../../../docs/prometheus.md', import.meta.url), 'utf8');
const blocksOf = (language) =>
  [...PAGE.matchAll(new RegExp(`^\`\`\`${language}\\r?\\n([^]*?)^\`\`\``, 'gm'))].map(([, code]) => code);
const [RULES] = blocksOf('yaml');

/** Runs promtool beside the page's rules and the given tests of them, and expects it to find no fault. */
function promtool(args, { input = '', tests = {} } = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'hystrix-promtool-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'rules.yml'), RULES);
  writeFileSync(join(cwd, 'tests.yml'), JSON.stringify({ rule_files: ['rules.yml'], tests: [tests] }));
  const { status, stdout, stderr } = spawnSync(PROMTOOL, args, { cwd, input, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** A scrape each minute, of a service in which each command but `healthy` has one kind of trouble. */
async function scrapeTroubledService(minutes) {
  const registry = new Registry();
  onTestFinished(registerHystrixMetrics(registry));
  const fail = () => Promise.reject(new Error('down'));
  const command = (commandKey, options = {}) =>
    defineCommand(perform, { commandKey, fallback: () => 'spare', ...options });
  const healthy = command('healthy');
  const flaky = command('flaky');
  const open = command('open', { commandProperties: { 'circuitBreaker.forceOpen': true } });
  const helpless = command('helpless', { fallback: fail });
  const crowded = command('crowded', { threadPoolProperties: { coreSize: 19 } });
  const tenants = command('tenants', {
    partitionKey: (task) => (task ? 'bad' : 'good'),
    commandProperties: { 'circuitBreaker.requestVolumeThreshold': 1 },
  });
  const getOne = defineCollapser(async (ids) => ids, { scope: 'GLOBAL', collapserKey: 'getOne' });
  const twenty = (call) => Array.from({ length: 20 }, (_, place) => call(place));
  const failing = (call, count) => twenty((place) => call(place < count ? fail : undefined));

  const scrapes = [];
  while (scrapes.length < minutes) {
    void Promise.allSettled([
      ...failing(healthy, 1),
      ...failing(flaky, 5),
      ...failing(helpless, 1),
      ...failing(tenants, 1),
      ...twenty(() => crowded(() => sleep(200))),
      ...twenty(getOne),
      open(),
    ]);
    await elapse(60_000);
    scrapes.push(await registry.metrics());
  }
  return scrapes;
}

/** The scrapes as promtool's input, as if two instances had given them. */
function seriesOf(scrapes) {
  const samples = scrapes.flatMap((text) => [...text.matchAll(/^(\w+\{.*)\} (\S+)$/gm)]);
  const values = new Map();
  for (const [, series, value] of samples) values.set(series, `${values.get(series) ?? ''} ${value}`);
  return ['a', 'b'].flatMap((instance) =>
    [...values].map(([series, list]) => ({
      series: `${series},job="shop",instance="${instance}"}`,
      values: list.trim(),
    })),
  );
}

it('the page lists each metric with its type and labels', async () => {
  const [scrape] = await scrapeTroubledService(1);
  const served = [...scrape.matchAll(/^# TYPE (\S+) (\S+)\n\w+\{(?:le="[^"]*",)?(.*)\}/gm)].map(
    ([, name, type, labels]) => [name, type, labels.replace(/="[^"]*"/g, '')],
  );
  const listed = [...PAGE.matchAll(/^\| `(hystrix_\w+)` *\| (\w+) *\|([^|]*)/gm)].map(
    ([, name, type, labels]) => [name, type, labels.replace(/[` ]/g, '')],
  );
  expect(served).toHaveLength(12);
  expect(listed.sort()).toEqual(served.sort());
});

describe.skipIf(!PROMTOOL)('promtool', () => {
  it('accepts the metrics, whatever a command is called', async () => {
    await defineCommand(perform, { commandKey: '<img src=x> "a"\\\n# b{é}' })();
    const [input] = await scrapeTroubledService(1);
    expect(input).toContain('command="<img src=x> \\"a\\"\\\\\\n# b{é}"');
    promtool(['check', 'metrics'], { input });
  });

  it("accepts the page's rules", () => {
    expect(promtool(['check', 'rules', 'rules.yml'])).toContain('5 rules found');
  });

  it('fires each alert for its own trouble, and for no other', async () => {
    const of = (command) => ({ command, group: command });
    const alerts = [
      ['HystrixCircuitOpen', of('open'), 'critical', 'open has an open circuit on 2 instance(s)'],
      ['HystrixErrorRateHigh', of('flaky'), 'warning', 'Over 10% of the calls to flaky fail'],
      ['HystrixFallbackFailing', of('helpless'), 'critical', 'The fallback of helpless fails or is refused'],
      ['HystrixPoolRejecting', { pool: 'crowded' }, 'warning', 'The pool crowded is full and rejects calls'],
      ['HystrixPartitionsOpen', of('tenants'), 'warning', 'tenants has an open circuit for 1 partition(s)'],
    ];
    const tests = {
      interval: '1m',
      input_series: seriesOf(await scrapeTroubledService(9)),
      alert_rule_test: alerts.map(([alertname, labels, severity, summary]) => ({
        eval_time: '8m',
        alertname,
        exp_alerts: [{ exp_labels: { ...labels, job: 'shop', severity }, exp_annotations: { summary } }],
      })),
    };
    promtool(['test', 'rules', 'tests.yml'], { tests });
  });

  it("answers the page's queries", async () => {
    const answers = [
      ['{command="open"}', 1],
      ['{command="crowded"}', 0.2485],
      ['{command="flaky"}', 0.1667],
      ['{pool="crowded"}', 0],
      ['{collapser="getOne"}', 20],
    ];
    const tests = {
      interval: '1m',
      input_series: seriesOf(await scrapeTroubledService(7)),
      promql_expr_test: blocksOf('promql').map((query, place) => {
        const [subject, value] = answers[place];
        const ofSubject = `(${query}) and on (${/\w+/.exec(subject)}) ${subject}`;
        const expr = `count(abs((${ofSubject}) - ${value}) < 0.0001)`;
        return { eval_time: '6m', expr, exp_samples: [{ labels: '{}', value: 1 }] };
      }),
    };
    expect(tests.promql_expr_test).toHaveLength(answers.length);
    promtool(['test', 'rules', 'tests.yml'], { tests });
  });
});
