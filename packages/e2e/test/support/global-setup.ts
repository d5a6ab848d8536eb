import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { npmInstall, ROOT, run } from './process.js';

declare module 'vitest' {
  interface ProvidedContext {
    /** A folder outside the checkout that is removed after the run. */
    scratch: string;
    /** The `node_modules` that installing the tarball gave. */
    installed: string;
  }
}

/** Packs dist as it stands and installs the tarball, once for all suites. */
export default async function packAndInstall(project: TestProject) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'hystrix-ts-')));
  const remove = () => rmSync(scratch, { recursive: true, force: true });
  const home = join(scratch, 'installed');
  try {
    await run('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch], { cwd: ROOT });
    const [tarball] = readdirSync(scratch);
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{}');
    await npmInstall(join(scratch, tarball), home);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('scratch', scratch);
  project.provide('installed', join(home, 'node_modules'));
  return remove;
}
