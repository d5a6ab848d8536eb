import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { examplesOf } from '../docs/pages.js';
import { createProject } from '../support/project.js';

const ZIPKIN_EXAMPLE = examplesOf('docs/opentelemetry.md').find(({ code }) =>
  code.includes('ZipkinExporter'),
).code;
const SDK = [...ZIPKIN_EXAMPLE.matchAll(/from '(@opentelemetry\/.+)'/g)].map(([, name]) => name);

const SHOP = `
  import './tracing.mjs';
  import { defineCommand } from 'hystrix-ts';
  const stock = defineCommand(() => Promise.reject(new Error('down')), { commandKey: 'stock' });
  const page = defineCommand(async () => stock(), { commandKey: 'page', fallback: () => 'sold out' });
  console.log(await page());`;

/** Runs the shop with the page's set-up, against a collector that answers with `status`. */
async function traceShop(status) {
  const spans = [];
  const collector = createServer(async (request, response) => {
    spans.push(...(await json(request)));
    response.writeHead(status).end();
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void collector.close());
  const tracing = ZIPKIN_EXAMPLE.replace('localhost:9411', `127.0.0.1:${collector.address().port}`);
  expect(tracing).not.toContain('localhost');
  const { stdout } = await createProject({ 'tracing.mjs': tracing, 'shop.mjs': SHOP }, SDK).node([
    'shop.mjs',
  ]);
  return { answer: stdout.trim(), spans };
}

test("the page's set-up sends spans to Zipkin", async () => {
  const { answer, spans } = await traceShop(202);
  const localEndpoint = { serviceName: 'shop' };
  expect(answer).toBe('sold out');
  expect(spans).toMatchObject([
    {
      name: 'stock',
      localEndpoint,
      parentId: spans[1].id,
      tags: { 'hystrix.outcome': 'failure', error: 'down' },
    },
    { name: 'page', localEndpoint, traceId: spans[0].traceId, tags: { 'hystrix.fallback': 'success' } },
  ]);
});

test('a collector that fails changes no result', async () => {
  expect(await traceShop(500)).toMatchObject({ answer: 'sold out', spans: { length: 2 } });
});

test.each([
  ['prometheus', 'registerHystrixMetrics', 'prom-client'],
  ['opentelemetry', 'instrumentHystrix', '@opentelemetry/api'],
])('/%s names its missing peer', async (entry, name, peer) => {
  const script = `const entry = require('hystrix-ts/${entry}');
    try { entry.${name}(); } catch (error) { console.log(error.message); }`;
  expect((await createProject().node(['--eval', script])).stdout).toContain(`Run: npm install ${peer}`);
});

test('metrics from CommonJS see commands from ESM, and a listening stream holds no process', async () => {
  const script = `
    import { createRequire } from 'node:module';
    import { defineCommand } from 'hystrix-ts';
    import { hystrixStream } from 'hystrix-ts/stream';
    import { register } from 'prom-client';
    createRequire(import.meta.url)('hystrix-ts/prometheus').registerHystrixMetrics();
    defineCommand(function ping() {})();
    hystrixStream()({}, { writeHead() {}, on() {}, write: (chunk) => process.stdout.write(chunk) });
    console.log(await register.metrics());`;
  const { stdout } = await createProject({ 'main.mjs': script }, ['prom-client']).node(['main.mjs']);
  expect(stdout).toContain('data: {"type":"HystrixCommand","name":"ping"');
  expect(stdout).toContain('hystrix_command_duration_seconds_count{command="ping",group="ping"} 1');
});

test('spans need no metrics API, which @opentelemetry/api lacks before 1.3', async () => {
  const script = `
    const { trace, context } = require('@opentelemetry/api');
    require.cache[require.resolve('@opentelemetry/api')].exports = { trace, context };
    const startSpan = (name) => (console.log(name), trace.getTracer('idle').startSpan(name));
    require('hystrix-ts/opentelemetry').instrumentHystrix({ tracerProvider: { getTracer: () => ({ startSpan }) } });
    require('hystrix-ts').defineCommand(function ping() {})();`;
  const project = createProject({}, ['@opentelemetry/api']);
  expect(await project.node(['--eval', script])).toMatchObject({ stdout: 'ping\n', stderr: '' });
});
