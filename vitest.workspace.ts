import { fileURLToPath } from 'node:url';
import type { TestProjectInlineConfiguration } from 'vitest/config';
import { browserBundle } from './scripts/browser-bundle.ts';
import { ENTRIES } from './scripts/entries.ts';
import { typescript } from './scripts/vitest-typescript.ts';

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const workspacePackages = { find: /^@hystrix-ts\/(.+)$/, replacement: fromRoot('packages/$1/src/index.ts') };
const alias = [
  ...Object.entries(ENTRIES).map(([name, source]) => ({
    find: new RegExp(`^hystrix-ts${name === 'index' ? '' : `/${name}`}$`),
    replacement: fromRoot(source),
  })),
  workspacePackages,
];

const WITH_DECORATORS = 'packages/{decorators,integrations}/test/**/*.test.ts';
const PACKED = 'packages/e2e/test/**/*.test.ts';
const NEVER = ['**/node_modules/**', '**/fixtures/**'];
// A project's `exclude` outranks the command line's, so CI's second pass asks through the environment.
const SKIPPED =
  process.env['SKIP_TOOLCHAIN_SUITES'] === 'true'
    ? ['packages/e2e/test/{docs,transformer}/**', 'packages/e2e/test/package/{compilers,git-url}.test.ts']
    : [];

/** One suite, compiled both ways. A file named `*.legacy.test.ts` or `*.standard.test.ts` runs in that mode alone. */
function decoratorMode(mode: 'legacy' | 'standard'): TestProjectInlineConfiguration {
  const other = mode === 'legacy' ? 'standard' : 'legacy';
  return {
    oxc: false,
    plugins: [typescript(mode)],
    resolve: { alias },
    test: {
      name: mode,
      include: [WITH_DECORATORS],
      exclude: [...NEVER, `**/*.${other}.test.ts`],
      env: { DECORATORS: mode },
      testTimeout: 30_000,
    },
  };
}

export default [
  decoratorMode('legacy'),
  decoratorMode('standard'),
  {
    plugins: [browserBundle()],
    resolve: { alias },
    test: {
      name: 'plain',
      include: ['packages/*/test/**/*.test.ts'],
      exclude: [...NEVER, WITH_DECORATORS, PACKED],
      testTimeout: 30_000,
    },
  },
  {
    resolve: { alias: [workspacePackages] },
    test: {
      name: 'packed',
      include: [PACKED],
      exclude: [...NEVER, ...SKIPPED],
      globalSetup: 'packages/e2e/test/support/global-setup.ts',
      testTimeout: 180_000,
      hookTimeout: 300_000,
    },
  },
] satisfies TestProjectInlineConfiguration[];
