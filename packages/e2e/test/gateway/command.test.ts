import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { attempt } from '../support/process.js';
import { createProject } from '../support/project.js';

const CLI = 'node_modules/.bin/hystrix';

const file = (uri, ...filters) =>
  `spring.cloud.gateway.routes:\n  - id: r\n    uri: ${uri}\n    filters:\n${filters.map((filter) => `      - ${filter}\n`).join('')}`;

/** The interval stands for a database connection, which must not keep the command alive. */
const FILTERS = `{ Stamp: (args) => async (_exchange, next) => {
  const response = await next();
  response.headers.set('X-Stamp', args[0]);
  return response;
} }; setInterval(() => {}, 1000);`;

const { dir } = createProject({
  'stamped.yml': file('no://op', 'Stamp=a'),
  'limited.yml': `${file('no://op', 'RequestRateLimiter=1, 600, 600')}spring.redis.host: 127.0.0.1\n`,
  'default.mjs': `const filters = ${FILTERS} export default { filters };`,
  'named.mjs': `export const filters = ${FILTERS}`,
  'plain.cjs': `const filters = ${FILTERS} module.exports = { filters };`,
  'compiled.cjs': `Object.defineProperty(exports, '__esModule', { value: true }); const filters = ${FILTERS} exports.default = { filters };`,
  'misspelled.mjs': 'export default { filter: {} };',
  'empty.cjs': '',
  'throws.mjs': "throw new Error('No database.');",
});

const hystrix = (...args) => attempt(process.execPath, [CLI, 'gateway', ...args], { cwd: dir });
const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 10 });

async function start(...args) {
  const child = spawn(process.execPath, [CLI, 'gateway', ...args, '--port', '0'], { cwd: dir, env: {} });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  const exit = once(child, 'close');
  await until(() =>
    expect(output.stdout, output.stderr).toMatch(/^Listening on http:\/\/127\.0\.0\.1:\d+ with 1 route/),
  );
  const [url, managementUrl] = output.stdout.match(/http:\S+/g);
  return { child, output, exit, url, managementUrl };
}

/** An upstream that answers only when the test does. */
async function holdingUpstream() {
  const held = [];
  const server = createServer((_request, response) => held.push(response)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { held, port: server.address().port };
}

test.each(['default.mjs', 'named.mjs', 'plain.cjs', 'compiled.cjs'])(
  '--check takes extensions from %s',
  async (name) => {
    expect(await hystrix('stamped.yml', '--check', '--extensions', name)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Stamp=a'),
      stderr: '',
    });
  },
);

test.each([
  ['missing.mjs', /missing\.mjs: There is no such file/],
  ['misspelled.mjs', /misspelled\.mjs: .*Did you mean 'filters'/],
  ['empty.cjs', /empty\.cjs: It must export an object/],
  ['throws.mjs', /throws\.mjs: Loading it threw .*No database/],
])('%s is refused', async (name, message) => {
  expect(await hystrix('stamped.yml', '--check', '--extensions', name)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
});

test('reloads, reports a bad file with its line, and names a missing prom-client', async () => {
  const write = (...filters) => writeFileSync(join(dir, 'live.yml'), file('no://op', ...filters));
  write('Stamp=one');
  const { child, output, exit, url, managementUrl } = await start(
    'live.yml',
    '--extensions',
    'default.mjs',
    '--management-port',
    '0',
  );
  const stamp = async () => (await fetch(url)).headers.get('X-Stamp');

  write('Stomp=two');
  await until(() => expect(output.stderr).toMatch(/live\.yml:5: .*'Stamp'.*\nThe old routes stay/));
  expect(await stamp()).toBe('one');
  write('Stamp=two');
  await until(() => expect(output.stdout).toContain('Reloaded: 1 route.'));
  expect(await stamp()).toBe('two');

  expect(output.stderr).toContain('npm install prom-client');
  expect((await fetch(`${managementUrl}/metrics`)).status).toBe(501);
  expect((await fetch(`${managementUrl}/hystrix`)).status).toBe(200);

  child.kill('SIGINT');
  expect(await exit).toEqual([0, null]);
});

test('SIGTERM lets a request under way finish, and a second signal cuts the rest', async () => {
  const { held, port } = await holdingUpstream();
  const patient = 'spring.lifecycle.timeout-per-shutdown-phase: 1h\n';
  writeFileSync(join(dir, 'drain.yml'), file(`http://127.0.0.1:${port}`) + patient);
  const { child, output, exit, url } = await start('drain.yml');
  const finished = fetch(url).then((response) => response.text());
  await until(() => expect(held).toHaveLength(1));
  const cut = fetch(url).catch(() => 'cut');
  await until(() => expect(held).toHaveLength(2));

  child.kill('SIGTERM');
  await until(() => expect(output.stdout).toContain('Finishing'));
  held[0].end('late');
  expect(await finished).toBe('late');
  await expect(fetch(url)).rejects.toThrow();

  child.kill('SIGTERM');
  expect([await cut, await exit]).toEqual(['cut', [0, null]]);
});

test('a port in use is a clear error', async () => {
  const { port } = await holdingUpstream();
  expect(await hystrix('stamped.yml', '--extensions', 'plain.cjs', '--port', String(port))).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(`Cannot listen on 127.0.0.1:${port}: the port is already in use`),
  });
});

test("without the redis package, a file's Redis gets a warning and limits are kept in memory", async () => {
  const stderr = expect.stringContaining('npm install redis');
  expect(await hystrix('limited.yml', '--check')).toMatchObject({ code: 0, stderr });

  const { url, output } = await start('limited.yml');
  const statuses = [(await fetch(url)).status, (await fetch(url)).status];
  expect(statuses).toEqual([200, 429]);
  expect(output).toMatchObject({ stderr });
});

test('without the redis package, --redis stops the start', async () => {
  expect(await hystrix('limited.yml', '--port', '0', '--redis', 'redis://127.0.0.1:6379')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('npm install redis'),
  });
});
