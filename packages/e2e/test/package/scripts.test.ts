import { describe, expect, test } from 'vitest';
import { createProject } from '../support/project.js';

/** A script that is still running after half of the 60 s timeout used below is killed, and its test fails. */
function runScript(code, env?) {
  const project = createProject({ 'script.mjs': `import { defineCommand } from 'hystrix-ts';\n${code}` });
  return project.node(['script.mjs'], { env, timeout: 30_000 });
}

describe('the life of a script', () => {
  test.each([
    ['answers', `async () => 'body'`, 'body'],
    ['answers after a wait', `() => new Promise((resolve) => setTimeout(resolve, 20, 'body'))`, 'body'],
    ['fails', `async () => { throw new Error('down'); }`, 'fallback'],
  ])('it exits at once when its one call %s under a 60 s timeout', async (_how, body, answer) => {
    const { stdout } = await runScript(`
      const call = defineCommand(${body}, { commandKey: 'fast', timeout: 60_000, fallback: () => 'fallback' });
      console.log(await call());`);
    expect(stdout).toBe(`${answer}\n`);
  });

  test('it lives until the timeout of a body that never settles, gets the fallback and exits', async () => {
    const { stdout } = await runScript(`
      const call = defineCommand((hangs) => (hangs ? new Promise(() => {}) : Promise.resolve('body')), {
        commandKey: 'hung',
        timeout: 300,
        fallback: (_hangs, error) => error.failureType,
      });
      for (const hangs of [true, false, true]) console.log(await call(hangs));`);
    expect(stdout).toBe('TIMEOUT\nbody\nTIMEOUT\n');
  });
});

describe('a failure that a fallback answered', () => {
  const SCRIPT = `
    const call = defineCommand(async () => { throw new Error('backend down'); }, {
      commandKey: 'getStock',
      fallback: () => 'fallback',
    });
    console.log(await call());`;

  test('is logged under NODE_DEBUG=hystrix', async () => {
    const { stdout, stderr } = await runScript(SCRIPT, { NODE_DEBUG: 'hystrix' });
    expect(stdout).toBe('fallback\n');
    expect(stderr).toMatch(/^HYSTRIX \d+: .*getStock/);
    expect(stderr).toContain('backend down');
  });

  test('is silent otherwise', async () => {
    expect(await runScript(SCRIPT)).toEqual({ stdout: 'fallback\n', stderr: '' });
  });
});
