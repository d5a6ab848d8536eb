import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, it, onTestFinished } from 'vitest';
import { CHROMIUM, eventually, withChromium } from '../../../monitoring/test/dashboard/browser.js';
import { attempt, ROOT, run } from '../support/process.js';
import { createProject, dependency } from '../support/project.js';

const CLI = 'node_modules/.bin/hystrix';

const APP = `
  import { createServer } from 'node:http';
  import { defineCommand, Hystrix } from 'hystrix-ts';
  import { hystrixDashboard } from 'hystrix-ts/dashboard';
  import { hystrixStream } from 'hystrix-ts/stream';

  Hystrix.configure({ 'hystrix.command.pay.circuitBreaker.forceOpen': process.argv[2] === 'open' });
  defineCommand(() => 'paid', { commandKey: 'pay', groupKey: 'Till', fallback: () => 'later' })();
  const [dashboard, stream] = [hystrixDashboard(), hystrixStream()];
  const server = createServer((request, response) => (request.url === '/stream' ? stream : dashboard)(request, response));
  server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port + '/'));`;

/** Runs a server until the test ends, and waits for the URL that it prints. */
async function start(cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, PORT: '0' } });
  onTestFinished(() => void child.kill());
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  await eventually(() => text).toMatch(/http:\S+\n/);
  return { child, url: /http:\S+/.exec(text)[0], output: () => text };
}

describe.skipIf(!CHROMIUM)('in Chromium', () => {
  const visit = withChromium();

  it('hystrix dashboard merges two processes, and notices when one dies', async () => {
    const { dir } = createProject({ 'app.mjs': APP });
    const apps = await Promise.all([start(dir, 'app.mjs', 'open'), start(dir, 'app.mjs')]);
    const streams = apps.map(({ url }) => `${url.replace('//', '//ops:s3cret@')}stream`);
    const cli = await start(dir, CLI, 'dashboard', ...streams, '--port', '0');
    expect(cli.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);

    const page = await visit(cli.url);
    await page.getByText('Forced open on 1 of 2').waitFor();
    apps[0].child.kill('SIGKILL');
    await page.getByRole('heading', { name: '1 of 2 instances down' }).waitFor();
    await eventually(cli.output).toContain(`${new URL(apps[0].url).host} is down`);
    expect(cli.output() + (await page.content())).not.toContain('s3cret');

    const taken = await attempt(
      process.execPath,
      [CLI, 'dashboard', streams[1], '-p', new URL(cli.url).port],
      { cwd: dir },
    );
    expect(taken).toMatchObject({ code: 1, stderr: expect.stringContaining('The port is in use') });
    cli.child.kill('SIGTERM');
    expect(await once(cli.child, 'exit')).toEqual([0, null]);
  });

  it.each(['esm', 'cjs'] as const)('the page survives in an application bundled as %s', async (format) => {
    const { dir } = createProject({ 'app.mjs': APP });
    const outfile = join(dir, format === 'esm' ? 'bundle.mjs' : 'bundle.cjs');
    buildSync({
      entryPoints: [join(dir, 'app.mjs')],
      outfile,
      format,
      bundle: true,
      minify: true,
      platform: 'node',
    });
    rmSync(join(dir, 'node_modules'), { recursive: true });
    const page = await visit(`${(await start(dir, outfile)).url}any/path`);
    await page.getByRole('article', { name: 'pay' }).getByText('Closed', { exact: true }).waitFor();
  });

  it('the demo shows the shop under load', async () => {
    // A folder of its own, since the shop's other test compiles at the same time.
    const [cwd, outDir] = [join(ROOT, 'samples/shop'), `dist/test-${process.pid}`];
    onTestFinished(() => rmSync(join(cwd, outDir), { recursive: true, force: true }));
    await run(process.execPath, [dependency('typescript/bin/tsc'), '--noCheck', '--outDir', outDir], { cwd });
    const page = await visit((await start(cwd, `${outDir}/dashboard/main.js`)).url);
    const busy = page.locator('article:not([data-health=idle]) h3');
    await eventually(() => busy.allTextContents()).toEqual(
      expect.arrayContaining(['getProduct', 'recommend', 'availability', 'StockService', 'getRating']),
    );
  });
});

it.each([
  [[], 'Missing <stream-url...>'],
  [['ops:s3cret@localhost'], 'Stream URL 1 is not an http or https URL'],
  [['http://127.0.0.1/', '--port', '65536'], '--port must be a whole number'],
])('hystrix dashboard %j is refused', async (args, message) => {
  const ending = await attempt(process.execPath, [CLI, 'dashboard', ...args], { cwd: createProject().dir });
  expect(ending).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  expect(ending.stderr).not.toContain('s3cret');
});
