import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';
// Programs rely on these names. One may be added there; none may go.
import PINNED from './exports.json';

const project = createProject();
const installed = join(project.dir, 'node_modules/hystrix-ts');
const { exports } = JSON.parse(readFileSync(join(installed, 'package.json'), 'utf8'));
const entries = Object.keys(PINNED);

const declarationsOf = (entry) =>
  ['import', 'require'].map((way) => join(installed, exports[entry.replace('hystrix-ts', '.')][way].types));
const program = ts.createProgram(entries.flatMap(declarationsOf), {
  module: ts.ModuleKind.NodeNext,
  types: [],
  noLib: true,
});

function declaredNames(file) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  return checker
    .getExportsOfModule(module)
    .map(({ name }) => name)
    .sort();
}

test('the package has the pinned entry points', () => {
  const paths = Object.keys(exports).filter((path) => path !== './package.json');
  expect(paths.map((path) => path.replace('.', 'hystrix-ts')).sort()).toEqual(entries.toSorted());
});

test.each(entries)('%s declares the pinned names', (entry) => {
  const { values, types } = PINNED[entry];
  for (const file of declarationsOf(entry)) expect(declaredNames(file)).toEqual([...values, ...types].sort());
});

test('each entry gives the pinned values to import and to require, with no peer installed', async () => {
  const { stdout } = await project.node([
    '--input-type=module',
    '--eval',
    `import { createRequire } from 'node:module';
     const require = createRequire(process.cwd() + '/');
     const names = {};
     for (const entry of ${JSON.stringify(entries)})
       names[entry] = [await import(entry), require(entry)].map((module) => Object.keys(module).sort());
     console.log(JSON.stringify(names));`,
  ]);
  const pinned = entries.map((entry) => [entry, [PINNED[entry].values, PINNED[entry].values]]);
  expect(JSON.parse(stdout)).toEqual(Object.fromEntries(pinned));
});
