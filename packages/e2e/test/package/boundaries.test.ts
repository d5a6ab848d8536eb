import { join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import { ROOT } from '../support/process.js';

const eslint = new ESLint({ cwd: ROOT });

async function faults(folder, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath: join(ROOT, 'packages', folder, 'file.ts') });
  return messages.map(({ message }) => message);
}

test.each([
  ['core/src', `import 'node:util'; import './support/warnings.js';`],
  ['decorators/src', `import '@hystrix-ts/core'; import 'reflect-metadata';`],
  ['transformer/src', `import '@hystrix-ts/core'; import 'typescript';`],
  ['gateway/src', `import '@hystrix-ts/config'; import '@hystrix-ts/monitoring'; import 'undici';`],
  ['cli/src', `import '@hystrix-ts/gateway';`],
  ['core/test', `import 'hystrix-ts/core'; import 'vitest';`],
])('%s may say %s', async (folder, code) => {
  expect(await faults(folder, code)).toEqual([]);
});

test.each([
  ['core/src', `import 'rxjs';`, 'core may not import'],
  ['core/src', `export * from '@hystrix-ts/decorators';`, 'core may not import'],
  ['core/src', `export type T = import('rxjs').Observer<1>;`, 'core may not import'],
  ['core/src', `createRequire(import.meta.url)('rxjs');`, 'core may not import'],
  ['config/src', `await import('@hystrix-ts/gateway');`, 'config may not import'],
  ['monitoring/src', `export { a } from '@hystrix-ts/config';`, 'monitoring may not import'],
  ['integrations/src', `import 'hystrix-ts/core';`, 'not the published package'],
  ['decorators/src', `import '@hystrix-ts/core/src/exceptions.js';`, 'meet only at their index.ts'],
  ['decorators/src', `import '../../core/src/index.js';`, 'stays inside packages/decorators/src'],
  ['decorators/test', `import '../../core/src/exceptions.js';`, "not that package's files"],
  ['newcomer/src', `import '@hystrix-ts/core';`, 'Add newcomer to the table'],
])('%s may not say %s', async (folder, code, message) => {
  expect(await faults(folder, code)).toEqual([expect.stringContaining(message)]);
});
