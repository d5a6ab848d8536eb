import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { transform } from '@swc/core';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import { run } from '../support/process.js';
import { createFolder, createProject, dependency } from '../support/project.js';
import { decoratorOptions, fixture, MODES, outcome, transpile, USERS } from './users.js';

const SOURCES = { 'users.mts': USERS, 'users.cts': USERS };
const TYPESCRIPTS = [
  [5, 'typescript5'],
  [6, 'typescript'],
  [7, 'typescript7'],
] as const;

/** Our declarations are checked too, as `skipLibCheck` is off. */
const tsconfig = (options) => ({
  compilerOptions: {
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipDefaultLibCheck: true,
    ...options,
  },
});

async function printed(running) {
  const { stdout, stderr } = await running;
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

describe.each(MODES)('with %s decorators', (mode) => {
  async function expectBothFormats(project, [esm, commonjs] = [['users.mjs'], ['users.cjs']]) {
    expect(await printed(project.node(esm))).toEqual(outcome(mode, 'esm'));
    expect(await printed(project.node(commonjs))).toEqual(outcome(mode, 'commonjs'));
  }

  test.concurrent.each(TYPESCRIPTS)('TypeScript %i checks and compiles a class', async (major, name) => {
    const { version } = JSON.parse(readFileSync(dependency(`${name}/package.json`), 'utf8'));
    expect(parseInt(version)).toBe(major);
    const files = { ...SOURCES, 'tsconfig.json': tsconfig(decoratorOptions(mode)) };
    const project = createProject(files, ['@types/node']);
    await project.node([dependency(`${name}/bin/tsc`)]);
    await expectBothFormats(project);
  });

  test('tsx runs a class', async () => {
    const project = createProject({ ...SOURCES, 'tsconfig.json': tsconfig(decoratorOptions(mode)) });
    const tsx = dependency('tsx/dist/cli.mjs');
    await expectBothFormats(project, [
      [tsx, 'users.mts'],
      [tsx, 'users.cts'],
    ]);
  });

  test('swc compiles a class', async () => {
    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform:
        mode === 'legacy'
          ? { legacyDecorator: true, decoratorMetadata: true }
          : { decoratorVersion: '2022-03' },
    } as const;
    const compile = async (type) => (await transform(USERS, { swcrc: false, jsc, module: { type } })).code;
    await expectBothFormats(
      createProject({ 'users.mjs': await compile('es6'), 'users.cjs': await compile('commonjs') }),
    );
  });

  test.each(['esm', 'cjs'] as const)('an esbuild bundle in %s runs with no node_modules', async (format) => {
    const project = createProject({ 'users.ts': USERS, 'tsconfig.json': tsconfig(decoratorOptions(mode)) });
    const outfile = join(createFolder(), format === 'esm' ? 'app.mjs' : 'app.cjs');
    const { warnings } = await build({
      entryPoints: [join(project.dir, 'users.ts')],
      bundle: true,
      minify: true,
      platform: 'node',
      target: 'node20',
      format,
      outfile,
    });
    expect(warnings).toEqual([]);
    expect(await printed(run(process.execPath, [outfile]))).toEqual(outcome(mode, expect.any(String)));
  });
});

test('a project on moduleResolution node10 finds the types of every entry it uses', async () => {
  const options = { module: 'commonjs', moduleResolution: 'node10', skipLibCheck: true };
  const files = {
    'users.ts': USERS,
    'tsconfig.json': tsconfig({ ...options, ...decoratorOptions('legacy') }),
  };
  const project = createProject(files, ['@types/node']);
  await project.node([dependency('typescript5/bin/tsc')]);
  expect(await printed(project.node(['users.js']))).toEqual(outcome('legacy', 'commonjs'));
});

test("Jest's default set-up runs a class on fake timers installed after the import", async () => {
  const suites = MODES.map((mode) => [
    `${mode}.test.js`,
    transpile(fixture('timers.test.cts'), mode, 'commonjs'),
  ]);
  const project = createProject(Object.fromEntries(suites));
  const { stdout } = await project.node([
    dependency('jest/bin/jest.js'),
    ...['--json', '--runInBand', '--no-watchman', '--cacheDirectory', join(project.dir, '.cache')],
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 4 });
});

test('Jest may install fake timers before the import, and finds no open handle', async () => {
  const project = createProject({
    'batches.test.js': transpile(fixture('batches.test.cts'), 'standard', 'commonjs'),
    'jest.config.json': JSON.stringify({ fakeTimers: { enableGlobally: true } }),
  });
  const { stdout } = await project.node([
    dependency('jest/bin/jest.js'),
    ...['--json', '--detectOpenHandles', '--no-watchman', '--cacheDirectory', join(project.dir, '.cache')],
  ]);
  expect(JSON.parse(stdout)).toMatchObject({ success: true, numPassedTests: 2, openHandles: [] });
});
