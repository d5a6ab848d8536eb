import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { attempt } from '../support/process.js';
import { createProject, dependency } from '../support/project.js';

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

export function tsconfig(options: object = {}, rest: object = { include: ['src'] }) {
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    lib: ['ES2022'],
    types: [],
    strict: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'dist',
    plugins: [{ transform: 'hystrix-ts/transformer' }],
  };
  return { compilerOptions: { ...compilerOptions, ...options }, ...rest };
}

/** A module with one command, whose decorators start on line 3. */
export const service = (decorators: string, name = 'getUser') =>
  `import { CacheRemove, CacheResult, HystrixCommand } from 'hystrix-ts';
export class Users {
  ${decorators}
  async ${name}(id: string) { return id; }
  guest() { return 'guest'; }
}`;

/** Only the analyser objects to these; the type checker lets them pass. */
export const BAD_VALUE = service('@HystrixCommand({ timeout: -5 })');
export const DISAGREEING = {
  'src/a.ts': service("@HystrixCommand({ commandKey: 'shared', timeout: 100 })"),
  'src/b.ts': service("@HystrixCommand({ commandKey: 'shared', timeout: 200 })"),
};

export function compilerProject(files: Record<string, string | object>, libraries = ['typescript']) {
  const project = createProject({ 'tsconfig.json': tsconfig(), ...files }, libraries);
  // ts-patch locks its cache, so each test worker has its own.
  const env = { TSP_CACHE_DIR: join(inject('scratch'), `ts-patch-${process.pid}`) };
  const start = (script: string, args: string[]) =>
    attempt(process.execPath, [script, ...args], { cwd: project.dir, env });
  return {
    ...project,
    env,
    read: (name: string) => readFileSync(join(project.dir, name), 'utf8'),
    write: (name: string, text: string) => writeFileSync(join(project.dir, name), text),
    tspc: (...args: string[]) => start(dependency('ts-patch/bin/tspc.js'), args),
    hystrix: (...args: string[]) => start('node_modules/.bin/hystrix', args),
  };
}
