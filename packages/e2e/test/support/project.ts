import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { inject } from 'vitest';
import { ROOT, run, type RunOptions } from './process.js';

/** A path inside a development dependency of this package or of the root, such as `typescript/bin/tsc`. */
export function dependency(path: string) {
  const found = ['packages/e2e', '.']
    .map((owner) => join(ROOT, owner, 'node_modules', path))
    .find(existsSync);
  if (found === undefined) throw new Error(`${path} is not installed. Add it to packages/e2e/package.json.`);
  return realpathSync(found);
}

/** A new folder outside the checkout that holds `files`. An object is written as JSON. */
export function createFolder(files: Record<string, string | object> = {}) {
  const dir = mkdtempSync(join(inject('scratch'), 'project-'));
  for (const [name, content] of Object.entries({ 'package.json': { private: true }, ...files })) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return dir;
}

/**
 * A user's project: `files`, and hystrix-ts as installed from its tarball. It sees no other library
 * except the development dependencies that `libraries` names.
 */
export function createProject(files: Record<string, string | object> = {}, libraries: string[] = []) {
  const dir = createFolder(files);
  cpSync(inject('installed'), join(dir, 'node_modules'), { recursive: true, verbatimSymlinks: true });
  for (const library of libraries) {
    const link = join(dir, 'node_modules', library);
    mkdirSync(dirname(link), { recursive: true });
    if (!existsSync(link)) symlinkSync(dependency(library), link, 'junction');
  }
  return {
    dir,
    /** Runs Node in the project; throws unless it succeeds. */
    node: (args: string[], options?: RunOptions) => run(process.execPath, args, { cwd: dir, ...options }),
  };
}
