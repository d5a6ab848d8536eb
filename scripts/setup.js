// Makes a fresh clone ready with only Node and npm. It says nothing unless a step fails.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

const LOCKFILE = 'pnpm-lock.yaml';
const INSTALLED_LOCKFILE = 'node_modules/.installed-lock.yaml';

process.chdir(join(import.meta.dirname, '..'));

function run(command) {
  const { status, stdout, stderr, error } = spawnSync(command, { shell: true, encoding: 'utf8' });
  if (status === 0) return;
  console.error(`${stdout ?? ''}${stderr ?? ''}\n\`${command}\` failed. ${error?.message ?? ''}`);
  process.exit(status ?? 1);
}

function isInstalled() {
  return existsSync(INSTALLED_LOCKFILE) && readFileSync(INSTALLED_LOCKFILE).equals(readFileSync(LOCKFILE));
}

function install() {
  run('npx -y pnpm@10.34 install --frozen-lockfile --config.confirmModulesPurge=false');
  copyFileSync(LOCKFILE, INSTALLED_LOCKFILE);
}

/** A folder's own time counts too, since that is what deleting a file changes. */
function lastChange(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const children = stats?.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...children.map((child) => lastChange(join(path, child))));
}

function isBuilt() {
  const sources = readdirSync('packages').map((name) => join('packages', name, 'src'));
  const settings = ['scripts', 'package.json', 'tsdown.config.ts', 'tsconfig.json', 'tsconfig.base.json'];
  const builtAt = Math.min(lastChange('dist/index.cjs'), lastChange('dist/index.d.cts'));
  return [...sources, ...settings].every((path) => lastChange(path) <= builtAt);
}

if (!isInstalled()) install();
if (!isBuilt()) run('npm run build');
