import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { ROOT } from '../support/process.js';
import { createProject } from '../support/project.js';

const APP = readFileSync(new URL('fixtures/nest-app.ts', import.meta.url), 'utf8');

// The application's module comes first, so that HystrixModule is what loads @nestjs/core.
const MAIN = `
  import { AppModule } from './app.js';
  import { NestFactory } from '@nestjs/core';
  NestFactory.create(AppModule, { logger: ['error'] }).then(async (app) => {
    await app.listen(0, '127.0.0.1');
    console.log(await (await fetch(await app.getUrl())).text());
    await app.close();
  });`;

test.each([10, 11, 12].flatMap((version) => ['module', 'commonjs'].map((type) => ({ version, type }))))(
  'HystrixModule works in a Nest $version application of type $type',
  async ({ version, type }) => {
    const compilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: type === 'module' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    };
    const compile = (source) => ts.transpileModule(source, { compilerOptions }).outputText;
    const project = createProject({
      'package.json': { type },
      'app.js': compile(APP),
      'main.js': compile(MAIN),
    });
    mkdirSync(join(project.dir, 'node_modules/@nestjs'));
    for (const name of ['node_modules/@nestjs/common', 'node_modules/@nestjs/core']) {
      const installed = realpathSync(join(ROOT, `packages/integrations/test/nest/v${version}`, name));
      symlinkSync(installed, join(project.dir, name), 'junction');
    }
    expect(await project.node(['main.js'])).toEqual({ stdout: '{"name":"Guest","calls":1}\n', stderr: '' });
  },
);

test('every entry loads without its framework, and names a peer that it misses', async () => {
  const { stdout } = await createProject().node([
    '--eval',
    `for (const entry of ['express', 'fastify', 'koa']) console.log(Object.keys(require('hystrix-ts/' + entry)).join());
     console.log(Object.keys(require.cache).some((path) => path.includes('reflect-metadata')));
     for (const use of [require('hystrix-ts/nestjs').HystrixModule.forRoot, require('hystrix-ts/typedi').verifyContainer])
       try { use(); } catch (error) { console.log(error.message); }`,
  ]);
  expect(stdout.trim().split('\n')).toEqual([
    ...Array(3).fill('hystrixContext'),
    'false',
    'HystrixModule needs the package @nestjs/core. Run: npm install @nestjs/core',
    'verifyContainer needs the package typedi. Run: npm install typedi',
  ]);
});

test("the declarations need no framework's types", () => {
  const entries = ['express', 'fastify', 'koa', 'nestjs', 'typedi'];
  const source = entries.map((entry) => `export * as ${entry} from 'hystrix-ts/${entry}';`).join('\n');
  const { dir } = createProject({ 'uses.mts': source });
  const options = { module: ts.ModuleKind.NodeNext, strict: true, types: [], skipDefaultLibCheck: true };
  const errors = ts.getPreEmitDiagnostics(ts.createProgram([join(dir, 'uses.mts')], options));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
