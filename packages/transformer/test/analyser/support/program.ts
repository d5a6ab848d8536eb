import { createRequire } from 'node:module';
import { join } from 'node:path';
import { analyse } from '@hystrix-ts/transformer';
import typescript from 'typescript';

export const ROOT = join(import.meta.dirname, '../../../../..').replaceAll('\\', '/');
const HOME = `${ROOT}/packages/transformer/test/analyser/virtual`;

export const typescript5: typeof typescript = createRequire(`${ROOT}/packages/e2e/`)('typescript5');

/** Files by name. Each project is analysed as if it were the whole program. */
export type Project = Record<string, string>;

export const IMPORTS =
  'import { BaseCommand, CacheKey, CacheRemove, CacheResult, DefaultProperties, defineCollapser, defineCommand, ' +
  "hystrix, HystrixCollapser, HystrixCommand, HystrixProperty, HystrixService } from 'hystrix-ts'; " +
  "import type { Observable } from 'rxjs'; interface User { id: string; profile?: { email: string } } ";

/** Compiles many projects as one program, since most of the time goes on the libraries' declarations. */
export function compile(
  projects: Record<string, Project>,
  { ts = typescript, isLegacy = true, onDisk = [] as string[] } = {},
) {
  const files = new Map<string, string>(
    Object.entries(projects).flatMap(([project, texts]) =>
      Object.entries(texts).map(([name, text]) => [`${HOME}/${project}/${name}`, text] as const),
    ),
  );
  const options = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.es2023.d.ts', 'lib.esnext.disposable.d.ts'],
    types: ['node'],
    typeRoots: [`${ROOT}/node_modules/@types`],
    strict: true,
    experimentalDecorators: isLegacy,
    paths: {
      'hystrix-ts': [`${ROOT}/packages/decorators/src/entries/main.ts`],
      'hystrix-ts/*': [`${ROOT}/packages/core/src/entries/*.ts`],
      '@hystrix-ts/*': [`${ROOT}/packages/*/src/index.ts`],
    },
  };
  const host = ts.createCompilerHost(options);
  host.fileExists = (name) => files.has(name) || ts.sys.fileExists(name);
  host.readFile = (name) => files.get(name) ?? ts.sys.readFile(name);
  host.directoryExists = (name) => name.startsWith(HOME) || ts.sys.directoryExists(name);
  const program = ts.createProgram([...files.keys(), ...onDisk], options, host);
  const filesIn = (folder: string) =>
    program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(folder));
  const analyseFolder = (folder: string) =>
    analyse(ts, { ...program, getSourceFiles: () => filesIn(folder) });

  return {
    analyseFolder,
    analyse: (project: string) => analyseFolder(`${HOME}/${project}/`),
    typeErrors: (project: string) =>
      filesIn(`${HOME}/${project}/`)
        .flatMap((file) => [
          ...program.getSyntacticDiagnostics(file),
          ...program.getSemanticDiagnostics(file),
        ])
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n')),
  };
}
