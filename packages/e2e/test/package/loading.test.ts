import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

const project = createProject();

/** Runs an ES module that also has `require`, and gives the JSON value that it returns. */
async function evaluate(code) {
  const { stdout } = await project.node([
    '--input-type=module',
    '--eval',
    `import { createRequire } from 'node:module';
     const require = createRequire(process.cwd() + '/');
     console.log(JSON.stringify(await (async () => { ${code} })()));`,
  ]);
  return JSON.parse(stdout);
}

test.each(['hystrix-ts', 'hystrix-ts/core', 'hystrix-ts/ambient'])(
  '%s gives the same values to import and require',
  async (entry) => {
    const { imported, required, different } = await evaluate(`
      const [esm, cjs] = [await import('${entry}'), require('${entry}')];
      const different = Object.keys(cjs).filter((name) => esm[name] === undefined || esm[name] !== cjs[name]);
      return { imported: Object.keys(esm).sort(), required: Object.keys(cjs).sort(), different };`);
    expect(imported).not.toEqual([]);
    expect(imported).toEqual(required);
    expect(different).toEqual([]);
  },
);

test('ESM and CommonJS share one engine, across entries', async () => {
  const seen = await evaluate(`
    const { Hystrix, HystrixRuntimeException, HystrixRequestContext } = await import('hystrix-ts');
    const { currentCommand } = await import('hystrix-ts/ambient');
    const { defineCommand } = require('hystrix-ts/core');
    const ping = defineCommand(async () => currentCommand().commandKey, { commandKey: 'ping' });
    return HystrixRequestContext.run(async () => {
      const answer = await ping();
      Hystrix.configure({ 'hystrix.command.ping.circuitBreaker.forceOpen': true });
      const isInstance = await ping().catch((error) => error instanceof HystrixRuntimeException);
      return { answer, isInstance, log: HystrixRequestContext.current().log.map((call) => call.events[0]) };
    });`);
  expect(seen).toEqual({ answer: 'ping', isInstance: true, log: ['SUCCESS', 'SHORT_CIRCUITED'] });
});

test('the built code is strict, so a command called on nothing has no `this`', async () => {
  const kind = await evaluate(`
    const { defineCommand } = await import('hystrix-ts/core');
    return defineCommand(function whose() { return typeof this; })();`);
  expect(kind).toBe('undefined');
});

test('an entry loads only what it uses', async () => {
  const loadedBy = (entry) =>
    evaluate(`
      require('${entry}');
      return Object.keys(require.cache).map((path) => path.replaceAll('\\\\', '/').split('node_modules/').pop());`);
  const [main, core] = await Promise.all([loadedBy('hystrix-ts'), loadedBy('hystrix-ts/core')]);
  expect(main).toContain('hystrix-ts/dist/index.cjs');
  expect(main).not.toContain('hystrix-ts/dist/ambient.cjs');
  expect(main.filter((path) => !/^(hystrix-ts|reflect-metadata)\//.test(path))).toEqual([]);
  expect(core).not.toContain('hystrix-ts/dist/index.cjs');
  expect(core.filter((path) => !path.startsWith('hystrix-ts/'))).toEqual([]);
});

test('importing starts no timer, not even one that lets the process exit', async () => {
  const timers = await evaluate(`
    let started = 0;
    const init = (_id, type) => { if (type === 'Timeout' || type === 'Immediate') started++; };
    require('node:async_hooks').createHook({ init }).enable();
    require('hystrix-ts');
    require('hystrix-ts/ambient');
    const byImport = started;
    setTimeout(() => {}, 1).unref();
    return { byImport, byThisScript: started - byImport };`);
  expect(timers).toEqual({ byImport: 0, byThisScript: 1 });
});
