import { createRequire } from 'node:module';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import ts from 'typescript';
import { beforeAll, describe, expect, it } from 'vitest';
import { compilerProject, fixture, tsconfig } from './project.js';

const SERVICES = `declare const console: { log(text: string): void }; ${fixture('services.ts')}`;
const project = compilerProject(
  { 'src/services.mts': SERVICES, 'src/services.cts': SERVICES, 'src/kinds.cts': fixture('kinds.ts') },
  ['rxjs'],
);
const require = createRequire(join(project.dir, 'package.json'));
const transformer = require('hystrix-ts/transformer').default;

/** Builds into `dist` with the transformer, and into `plain` without. */
function build(files: string[], extraOptions: object) {
  const config = tsconfig({ declaration: true, sourceMap: true, ...extraOptions }, { files });
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, project.dir);
  const program = ts.createProgram(fileNames, options);
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
  program.emit(undefined, (name, text) => ts.sys.writeFile(name.replace('/dist/', '/plain/'), text));
  program.emit(undefined, undefined, undefined, false, { before: [transformer(program, {}, { ts })] });
}

const outcomeOf = async (script: string) =>
  JSON.parse((await project.node(['--enable-source-maps', script])).stdout);

function minified(script: string) {
  const outfile = join(project.dir, script.replace('services', 'minified'));
  buildSync({
    entryPoints: [join(project.dir, script)],
    outfile,
    format: script.endsWith('.mjs') ? 'esm' : 'cjs',
    minify: true,
    mangleProps: /^listAll_$/,
  });
  return outfile;
}

const EXPECTED = {
  getUser: 'promise',
  watchUser: 'observable',
  search: 'string,undefined,object',
  inherited: 'promise',
  listAll: 'promise',
  latest: 'promise',
  convert: 'promise',
  commands: [
    'UserService getUser OPEN',
    'UserService watchUser OPEN',
    'UserService search OPEN',
    'AdminService getUser CLOSED',
    'Catalogue listAll_ OPEN',
    'Rates latest OPEN',
    'Rates convert OPEN',
    'GetBook GetBook OPEN',
    'Mailer send OPEN',
  ],
};

describe.each(['legacy', 'standard'])('with %s decorators', (mode) => {
  beforeAll(() =>
    build(['src/services.mts', 'src/services.cts'], { experimentalDecorators: mode === 'legacy' }),
  );

  describe.each(['mjs', 'cjs'])('as .%s', (extension) => {
    const [transformed, plain] = ['dist', 'plain'].map((folder) => `${folder}/services.${extension}`);

    it('a first call that is short-circuited gives the declared kind, and source maps hold', async () => {
      const line = SERVICES.split('\n').findIndex((text) => text.includes("Error('crash')")) + 1;
      const crash = expect.stringMatching(new RegExp(`services\\.[mc]ts:${line}:11`));
      expect(await outcomeOf(transformed)).toMatchObject({ ...EXPECTED, crash });
      expect(await outcomeOf(plain)).toMatchObject({ getUser: 'guest', watchUser: 'guest' });
    });

    it('keys and configuration survive a minifier', async () => {
      expect(await outcomeOf(minified(transformed))).toMatchObject(EXPECTED);
      const { commands } = await outcomeOf(minified(plain));
      expect(commands.filter((command) => EXPECTED.commands.includes(command))).toEqual([]);
    });

    it('the getters are all that changes', () => {
      expect(project.read(transformed).replace(/^ *static get "hystrix-ts:facts:1".*\n/gm, '')).toBe(
        project.read(plain),
      );
      const declarations = `services.d.${extension[0]}ts`;
      expect(project.read(`dist/${declarations}`)).toBe(project.read(`plain/${declarations}`));
    });
  });
});

it('writes the kind where the type is clear, and nothing where it is not', () => {
  build(['src/kinds.cts'], {});
  const { Kinds, Expression } = require('./dist/kinds.cjs');
  const [name, methods, statics] = Kinds['hystrix-ts:facts:1'];
  const ofKind = (kind) =>
    Object.keys(methods)
      .filter((key) => methods[key][1] === kind)
      .sort()
      .join(' ');
  expect(ofKind('ASYNCHRONOUS')).toBe('alias bound branded inferred inherited overloaded promises thenable');
  expect(ofKind('OBSERVABLE')).toBe('observable subject');
  expect(ofKind('ITERABLE')).toBe('generator iterable');
  expect(ofKind('SYNCHRONOUS')).toBe('list nodeStream text webStream');
  expect(ofKind(null)).toBe('anything empty lookAlike mixed open optional torn');
  expect(methods.text).toEqual(['text', 'SYNCHRONOUS', 2, true]);
  expect(methods.overloaded).toEqual(['overloaded', 'ASYNCHRONOUS', 2, false]);
  expect([name, statics]).toEqual(['Kinds', { 'two words': ['two words', 'ASYNCHRONOUS', 0, false] }]);
  expect(Expression['hystrix-ts:facts:1']).toEqual([
    'Expression',
    { get: ['get', 'ASYNCHRONOUS', 0, false] },
    {},
  ]);
});
