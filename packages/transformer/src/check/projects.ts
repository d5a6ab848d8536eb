import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type * as TS from 'typescript';
import { formatDiagnostics } from '../plugin/diagnostics.js';
import type { Compiler } from './compiler.js';

const CONFIG = 'tsconfig.json';
const UNKNOWN_OPTION_OR_VALUE = [5023, 5025, 6046];
const NO_INPUTS = [18002, 18003];

/** `path` names a file or its folder. Without one, the nearest tsconfig.json at or above here, as for tsc. */
export function findConfig(path: string | undefined): string {
  if (path !== undefined) {
    const file = existsSync(path) && statSync(path).isDirectory() ? join(path, CONFIG) : path;
    if (existsSync(file)) return resolve(file);
    throw new Error(`${file} does not exist. Give -p a tsconfig file, or a folder that holds a ${CONFIG}.`);
  }
  for (let folder = process.cwd(); ; folder = dirname(folder)) {
    if (existsSync(join(folder, CONFIG))) return join(folder, CONFIG);
    if (folder === dirname(folder))
      throw new Error(`There is no ${CONFIG} in ${process.cwd()} or above it. Name one with -p.`);
  }
}

function readProject({ ts, isStandIn }: Compiler, configFile: string): TS.ParsedCommandLine {
  const problems: TS.Diagnostic[] = [];
  const project = ts.getParsedCommandLineOfConfigFile(configFile, undefined, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (problem) => problems.push(problem),
  });
  const harmless = [...NO_INPUTS, ...(isStandIn ? UNKNOWN_OPTION_OR_VALUE : [])];
  if (project !== undefined)
    problems.push(
      ...ts.getConfigFileParsingDiagnostics(project).filter(({ code }) => !harmless.includes(code)),
    );
  if (project !== undefined && problems.length === 0) return project;
  throw new Error(`Cannot use ${configFile}:\n${formatDiagnostics(ts, problems).trimEnd()}`);
}

/** The project and all that it references, leaving out those that have no files of their own. */
export function readProjects(compiler: Compiler, configFile: string): TS.ParsedCommandLine[] {
  const files = new Set([configFile]);
  const projects: TS.ParsedCommandLine[] = [];
  for (const file of files) {
    const project = readProject(compiler, file);
    if (project.fileNames.length > 0) projects.push(project);
    for (const reference of project.projectReferences ?? [])
      files.add(resolve(compiler.ts.resolveProjectReferencePath(reference)));
  }
  if (projects.length > 0) return projects;
  throw new Error(
    `No input files were found in ${configFile}. Check its "include", "files" and "references".`,
  );
}
