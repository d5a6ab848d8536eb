import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { beforeAll, expect, it } from 'vitest';
import { examplesOf, PAGES } from '../../../e2e/test/docs/pages.js';
import { compile, ROOT } from './support/program.js';

const SAMPLES = readdirSync(`${ROOT}/samples`).map((name) => `${ROOT}/samples/${name}/src/`);
const EXAMPLES = PAGES.flatMap((page) => examplesOf(page)).filter(
  ({ code }) => !code.includes('@ts-expect-error'),
);
const TYPE_FIXTURES = ['accepted-classes', 'accepted-methods', 'rejected', 'services', 'views'];

const fixture = (name: string) =>
  readFileSync(`${ROOT}/packages/decorators/test/fixtures/types/${name}.ts`, 'utf8');

/** The type fixtures stack many decorators on one method. Each layer keeps one of every stack, on its own line. */
function layersOf(text: string) {
  let depth = 0;
  const lines = text.split('\n').map((line) => {
    if (/^\s*@\w+(\(.*\))?$/.test(line)) return { line, depth: ++depth };
    if (!line.includes('//')) depth = 0;
    return { line, depth: 0 };
  });
  return Array.from({ length: Math.max(1, ...lines.map((each) => each.depth)) }, (_, index) =>
    lines.map(({ line, depth }) => (depth === 0 || depth === index + 1 ? line : '')).join('\n'),
  );
}

let compiled: ReturnType<typeof compile>;

beforeAll(() => {
  const projects = [
    ...EXAMPLES.map(({ page, line, code }) => [`${page}:${line}`, code]),
    ...TYPE_FIXTURES.flatMap((name) =>
      layersOf(fixture(name)).map((text, index) => [`${name} ${index}`, text]),
    ),
  ].map(([name, text]) => [name, { 'main.ts': `${text}\nexport {};` }]);
  const onDisk = SAMPLES.flatMap((folder) => ts.sys.readDirectory(folder, ['.ts']));
  compiled = compile(Object.fromEntries(projects), { onDisk });
}, 60_000);

it.each(SAMPLES.map((folder) => [folder.slice(ROOT.length), folder]))(
  'finds nothing wrong in %s',
  (_, folder) => {
    expect(compiled.analyseFolder(folder).findings).toEqual([]);
  },
);

it("finds nothing wrong in the manual's examples", () => {
  const analyses = EXAMPLES.map(({ page, line }) => compiled.analyse(`${page}:${line}`));

  expect(analyses.flatMap(({ findings }) => findings)).toEqual([]);
  expect(analyses.flatMap(({ commands }) => commands).length).toBeGreaterThan(20);
});

it.each(TYPE_FIXTURES)('judges each line of %s as the type checker does', (name) => {
  const text = fixture(name);
  const rejected = text.split('\n').flatMap((line, index) =>
    // The last mistake of `views` is an ordinary type error.
    line.includes('@ts-expect-error') && !line.includes("does not exist on type 'Client'") ? [index + 2] : [],
  );

  const found = layersOf(text).flatMap((_, index) => compiled.analyse(`${name} ${index}`).findings);

  expect(found.filter(({ line }) => !rejected.includes(line))).toEqual([]);
  expect(rejected.filter((line) => !found.some((finding) => finding.line === line))).toEqual([]);
});
