import { spawn } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../support/process.js';
import { dependency } from '../support/project.js';
import { BAD_VALUE, compilerProject, DISAGREEING, service, tsconfig } from './project.js';

test('the sample builds with tspc, and its first, short-circuited call gives a promise', async () => {
  const project = compilerProject({}, ['typescript', '@types/node']);
  for (const path of ['package.json', 'tsconfig.json', 'src'])
    cpSync(join(ROOT, 'samples/transformer', path), join(project.dir, path), { recursive: true });
  expect(await project.tspc()).toEqual({ code: 0, stdout: '', stderr: '' });
  expect((await project.node(['dist/main.js'])).stdout).toBe(
    'Circuit open: Ask us for the price of tea (a promise)\nCircuit closed: tea costs 4 EUR (a promise)\n',
  );
});

test('an error fails the build, and noEmitOnError holds', async () => {
  const project = compilerProject({ 'src/users.ts': BAD_VALUE });
  const { code, stdout } = await project.tspc('--noEmitOnError');
  expect(stdout).toMatch(/^src\/users\.ts\(3,\d+\): error TS(\d+): .*-5.*\(HX\1\)\n$/);
  expect(code).toBe(1);
  expect(existsSync(join(project.dir, 'dist'))).toBe(false);
});

test('a warning is printed and the build passes', async () => {
  const { code, stdout } = await compilerProject(DISAGREEING).tspc();
  expect(stdout).toMatch(/^src\/[ab]\.ts\(3,\d+\): warning TS\d+: .*shared/);
  expect(code).toBe(0);
});

/** Neither file imports the other, so the compiler sees no reason to build one when the other changes. */
const CACHED = service('@CacheResult @HystrixCommand');
const REKEYED = CACHED.replace('id: string', 'id: string, page: number');
const REMOVING = service("@CacheRemove({ commandKey: 'getUser' }) @HystrixCommand", 'update');

test('an incremental build that failed fails again', async () => {
  const project = compilerProject({
    'tsconfig.json': tsconfig({ composite: true }),
    'src/read.ts': CACHED,
    'src/write.ts': REMOVING,
  });
  expect(await project.tspc('--build')).toMatchObject({ code: 0, stdout: '' });
  project.write('src/read.ts', REKEYED);
  for (const args of [['--build'], []]) {
    const { code, stdout } = await project.tspc(...args);
    expect(stdout).toMatch(/^src\/write\.ts\(3,\d+\): error /);
    expect(code).not.toBe(0);
  }
});

test('in watch mode, findings and facts follow changes in other files', async () => {
  const project = compilerProject({
    'tsconfig.json': tsconfig({ isolatedModules: true }),
    'src/read.ts': CACHED,
    'src/write.ts': REMOVING,
    'src/api.ts': 'export declare function load(): Promise<string>;',
    'src/client.ts': `import { HystrixCommand } from 'hystrix-ts';
      import { load } from './api.js';
      export class Client { @HystrixCommand fetch() { return load(); } }`,
  });
  const watcher = spawn(process.execPath, [dependency('ts-patch/bin/tspc.js'), '--watch'], {
    cwd: project.dir,
    env: project.env,
  });
  onTestFinished(() => void watcher.kill());
  let output = '';
  watcher.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  const errorsAfter = (change: () => void) => {
    output = '';
    change();
    return vi.waitUntil(() => /Found (\d+) error/.exec(output)?.[1], { timeout: 100_000 });
  };

  expect(await errorsAfter(() => {})).toBe('0');
  expect(await errorsAfter(() => project.write('src/read.ts', REKEYED))).toBe('1');
  expect(await errorsAfter(() => project.write('src/write.ts', service('@HystrixCommand', 'update')))).toBe(
    '0',
  );
  expect(project.read('dist/client.js')).toContain('"ASYNCHRONOUS"');
  await errorsAfter(() =>
    project.write('src/api.ts', 'export declare function load(): AsyncIterable<string>;'),
  );
  expect(project.read('dist/client.js')).toContain('"ITERABLE"');
});
