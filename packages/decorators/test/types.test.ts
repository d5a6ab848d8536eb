import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';

const legacy = process.env.DECORATORS === 'legacy';
const root = join(import.meta.dirname, '../../..');
const folder = join(import.meta.dirname, 'fixtures/types');
const fixtures = readdirSync(folder).filter((name) => legacy || !name.includes('.legacy.'));
const DIRECTIVE = '// @ts-expect-error ';

let program: ts.Program;

beforeAll(() => {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const options = {
    ...ts.convertCompilerOptionsFromJson(config.compilerOptions, root).options,
    experimentalDecorators: legacy,
    noEmit: true,
    typeRoots: [join(root, 'node_modules/@types')],
    paths: {
      'hystrix-ts': [join(root, 'packages/decorators/src/entries/main.ts')],
      '@hystrix-ts/*': [join(root, 'packages/*/src/index.ts')],
    },
  };
  const host = ts.createCompilerHost(options);
  // The directives are switched off so that the messages they would hide can be read.
  host.readFile = (path) => ts.sys.readFile(path)?.replaceAll(DIRECTIVE, '// ');
  program = ts.createProgram(
    fixtures.map((name) => join(folder, name)),
    options,
    host,
  );
}, 120_000);

function errorsByLine(path: string) {
  const file = program.getSourceFile(path)!;
  const errors: Record<number, string> = {};
  for (const found of [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]) {
    const line = file.getLineAndCharacterOfPosition(found.start!).line + 1;
    errors[line] = (errors[line] ?? '') + ts.flattenDiagnosticMessageText(found.messageText, '\n');
  }
  return errors;
}

function expectedByLine(path: string) {
  const lines = readFileSync(path, 'utf8').split('\n');
  return Object.fromEntries(
    lines.flatMap((line, index) => {
      const message = line.split(DIRECTIVE)[1];
      return message ? [[index + 2, expect.stringContaining(message)]] : [];
    }),
  );
}

test.each(fixtures)('%s gives the errors it announces, and no others', (name) => {
  const path = join(folder, name);
  expect(errorsByLine(path)).toEqual(expectedByLine(path));
});
