import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT, run } from '../support/process.js';

test('the NestJS sample caches within a request, and falls back on a timeout and a failure', async () => {
  const cwd = join(ROOT, 'samples/nestjs');
  await run('npm', ['--silent', 'run', 'build'], { cwd });
  const server = spawn(process.execPath, ['dist/main.js'], {
    cwd,
    env: { PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill());
  const [output] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  expect(String(output)).toMatch(/^Try http:\/\/127\.0\.0\.1:/);
  const url = String(output).slice('Try '.length).trim();

  expect(await (await fetch(url)).json()).toEqual({
    stock: [
      { productId: 1, units: 7, source: 'warehouse' },
      { productId: 1, units: 7, source: 'warehouse' },
      { productId: 2, units: 4, source: 'snapshot' },
      { productId: 3, units: 12, source: 'snapshot' },
    ],
    calls: [
      'SUCCESS',
      expect.stringContaining('RESPONSE_FROM_CACHE'),
      'TIMEOUT, FALLBACK_SUCCESS',
      'FAILURE, FALLBACK_SUCCESS',
    ],
  });
  expect((await (await fetch(new URL('?ids=1', url))).json()).calls).toEqual(['SUCCESS']);
  expect((await fetch(new URL('?ids=one', url))).status).toBe(400);
});
