/**
 * Type-checks every `ts` block of README.md and docs/*.md against the packed package's declarations.
 *
 * - Each block is a complete ES module under `strict`. It imports what it uses and `declare`s what it assumes.
 * - A block must pass in both decorator modes, unless it has a parameter decorator or imports Nest or typedi;
 *   such a block is checked in legacy mode alone.
 * - It may import Node's modules, RxJS, and whatever packages/e2e/package.json lists.
 * - To show a mistake that the type checker catches, mark it with `// @ts-expect-error`.
 */
import { basename, join } from 'node:path';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project.js';
import { examplesOf, PAGES, read } from './pages.js';

type Example = ReturnType<typeof examplesOf>[number];

const { dependencies, devDependencies } = JSON.parse(read('packages/e2e/package.json'));
const LIBRARIES = ['@types/node', 'rxjs', ...Object.keys({ ...dependencies, ...devDependencies })];

function needsLegacy({ code }: Example) {
  const isLegacy = (node: ts.Node): boolean | undefined =>
    (ts.isDecorator(node) && ts.isParameter(node.parent)) ||
    (ts.isImportDeclaration(node) && /nestjs|typedi/.test(node.moduleSpecifier.getText())) ||
    ts.forEachChild(node, isLegacy);
  return isLegacy(ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true)) === true;
}

/** The examples' type errors, each as `page:line: message`. */
function typeErrors(examples: Example[], mode: string) {
  const byFile = new Map(examples.map((example, index) => [`example-${index}.mts`, example]));
  const files = Object.fromEntries([...byFile].map(([file, { code }]) => [file, code]));
  const { dir } = createProject(files, LIBRARIES);
  const program = ts.createProgram(
    Object.keys(files).map((file) => join(dir, file)),
    {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      types: ['node'],
      typeRoots: [join(dir, 'node_modules/@types')],
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      experimentalDecorators: mode === 'legacy',
    },
  );
  return ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const message = ts.flattenDiagnosticMessageText(messageText, '\n');
    const example = file && byFile.get(basename(file.fileName));
    if (!example) return `${file?.fileName ?? 'options'}: ${message}`;
    return `${example.page}:${example.line + file.getLineAndCharacterOfPosition(start).line}: ${message}`;
  });
}

/** Checked along with the pages, to show that the package's real types are in force. */
const FAULTY = `Some prose.

\`\`\`ts
import { HystrixCommand } from 'hystrix-ts';
class Service {
  @HystrixCommand({ timeout: true })
  async load() {}
}
\`\`\`
`;

describe.each(['legacy', 'standard'])('with %s decorators', (mode) => {
  it('every example type-checks, and a faulty one does not', () => {
    const examples = PAGES.flatMap((page) => examplesOf(page)).filter(
      (example) => mode === 'legacy' || !needsLegacy(example),
    );
    expect(examples.map(({ page }) => page)).toContain('README.md');

    const errors = typeErrors([...examples, ...examplesOf('faulty.md', FAULTY)], mode);

    expect(errors.filter((error) => !error.startsWith('faulty.md:6: '))).toEqual([]);
    expect(errors).not.toEqual([]);
  });
});
