import type * as TS from 'typescript';
import { analyse } from '../analyser/analyse.js';
import type { CommandSummary, Finding, TypeScript } from '../analyser/types.js';
import { formatDiagnostics } from '../plugin/diagnostics.js';
import { loadCompiler } from './compiler.js';
import { findConfig, readProjects } from './projects.js';

export interface CheckReport {
  readonly findings: Finding[];
  readonly commands: CommandSummary[];
}

function createProgram(ts: TypeScript, project: TS.ParsedCommandLine): TS.Program {
  const { fileNames: rootNames, options, projectReferences } = project;
  // Referenced projects are read as source, so that they need not be built and their decorators are seen.
  const host = Object.assign(ts.createCompilerHost(options), {
    useSourceOfProjectReferenceRedirect: () => true,
  });
  return ts.createProgram({ rootNames, options, projectReferences, host });
}

/** Code that cannot be parsed, or whose decorators cannot be resolved, would pass without being checked. */
function refuseUnreadable(ts: TypeScript, program: TS.Program): void {
  const checker = program.getTypeChecker();
  for (const file of program.getSourceFiles()) {
    if (file.isDeclarationFile || program.isSourceFileFromExternalLibrary(file)) continue;
    const syntaxErrors = program.getSyntacticDiagnostics(file);
    if (syntaxErrors.length > 0)
      throw new Error(`Mend the syntax first:\n${formatDiagnostics(ts, syntaxErrors).trimEnd()}`);
    for (const statement of file.statements) {
      if (!ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement)) continue;
      const from = statement.moduleSpecifier;
      if (!from || !ts.isStringLiteral(from) || !/^hystrix-ts(\/|$)/.test(from.text)) continue;
      if (checker.getSymbolAtLocation(from) !== undefined) continue;
      throw new Error(
        `TypeScript cannot resolve '${from.text}' from ${file.fileName}. ` +
          'Install it in that project, and check "moduleResolution".',
      );
    }
  }
}

/** Adds what no earlier project has reported, since projects may share files. */
function addNew<Item>(known: Item[], items: readonly Item[]): void {
  const seen = new Set(known.map((item) => JSON.stringify(item)));
  for (const item of items) if (!seen.has(JSON.stringify(item))) known.push(item);
}

/** Analyses a project and those that it references, and writes nothing. Throws if it cannot be read. */
export function checkProject(path: string | undefined): CheckReport {
  const configFile = findConfig(path);
  const compiler = loadCompiler(configFile);
  const report: CheckReport = { findings: [], commands: [] };
  for (const project of readProjects(compiler, configFile)) {
    const program = createProgram(compiler.ts, project);
    refuseUnreadable(compiler.ts, program);
    const { findings, commands } = analyse(compiler.ts, program);
    addNew(report.findings, findings);
    addNew(report.commands, commands);
  }
  return report;
}
