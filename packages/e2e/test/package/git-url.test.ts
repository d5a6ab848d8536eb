import { cpSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, inject, test } from 'vitest';
import { npmInstall, ROOT, run } from '../support/process.js';
import { createFolder } from '../support/project.js';
import { outcome, transpile, USERS } from './users.js';

const NOT_IN_A_CLONE = new Set(['.git', 'node_modules', 'dist']);

/** A repository of the working tree, so that changes not yet committed are tested too. */
async function commitWorkingTree() {
  const cwd = createFolder();
  cpSync(ROOT, cwd, { recursive: true, filter: (path) => !NOT_IN_A_CLONE.has(basename(path)) });
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'];
  const git = (...args) => run('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], { cwd });
  await git('init', '--quiet');
  await git('add', '--all');
  await git('commit', '--quiet', '--message', 'Working tree');
  return `git+${pathToFileURL(cwd)}`;
}

test('npm builds the package from a git URL, and a decorated class runs', async () => {
  const cwd = createFolder({
    'users.mjs': transpile(USERS, 'standard', 'esm'),
    'users.cjs': transpile(USERS, 'legacy', 'commonjs'),
  });
  await npmInstall(await commitWorkingTree(), cwd);

  const printed = async (file) => JSON.parse((await run(process.execPath, [file], { cwd })).stdout);
  expect(await printed('users.mjs')).toEqual(outcome('standard', 'esm'));
  expect(await printed('users.cjs')).toEqual(outcome('legacy', 'commonjs'));

  const entries = (modules) =>
    readdirSync(join(modules, 'hystrix-ts/dist')).filter((file) => file.endsWith('.mjs'));
  expect(entries(join(cwd, 'node_modules'))).toEqual(entries(inject('installed')));
});
