import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, run } from '../support/process.js';

const cwd = join(ROOT, 'samples/gateway');

beforeAll(() => run('npm', ['--silent', 'run', 'build'], { cwd }));

test('the gateway sample balances, retries, falls back and limits', async () => {
  const { stdout, stderr } = await run(process.execPath, ['dist/demo.js'], { cwd });
  const product = (instance, path) => `200 {"instance":"${instance}","path":"${path}"}`;
  const noReviews = (reason) => `200 {"reviews":[],"reason":"${reason}"}`;
  expect(stdout.match(/(?<=-> ).*/g)).toEqual([
    ...['a', 'b', 'b', 'b'].map((instance) => product(instance, '/products/7')),
    ...['TIMEOUT', 'TIMEOUT', 'TIMEOUT', 'SHORTCIRCUIT'].map(noReviews),
    '401 Unauthorized',
    product('b', '/search'),
    product('b', '/search'),
    '429 Too Many Requests',
  ]);
  expect(stderr).toBe('');
});

test("the sample's command line passes --check without a warning", async () => {
  const { stdout, stderr } = await run('npm', ['--silent', 'run', 'gateway', '--', '--check'], { cwd });
  expect(stdout).toContain('Checked 3 routes.');
  expect(stderr).toBe('');
});
