import type * as TS from 'typescript';
import type { TypeScript } from '../analyser/types.js';
import type { ProgramFacts } from '../facts/program-facts.js';

/** The two internal members that a program has under `--watch`, `--incremental` or `--build`. */
interface IncrementalProgram extends TS.Program {
  getBuildInfo(): unknown;
  emitBuildInfo(writeFile?: TS.WriteFileCallback, token?: TS.CancellationToken): TS.EmitResult;
}

export function isIncremental(program: TS.Program): program is IncrementalProgram {
  const { getBuildInfo, emitBuildInfo } = program as Partial<IncrementalProgram>;
  return typeof getBuildInfo === 'function' && typeof emitBuildInfo === 'function';
}

/**
 * An incremental build emits only the files that changed, and replays each file's earlier diagnostics.
 * But a finding or a fact can change with a file that its own does not import. So errors are reported by
 * the build's last step, the writing of its build info, whose diagnostics are not kept. A failed build leaves
 * no build info, since the next one would otherwise emit nothing, run no transformer and pass.
 */
export function finishIncrementally(
  ts: TypeScript,
  program: IncrementalProgram,
  errors: readonly TS.Diagnostic[],
  facts: ProgramFacts,
): void {
  const { emitBuildInfo } = program;
  // TypeScript 5.4's `--build` takes this step a second time after a failure.
  const unreported = [...errors];
  program.emitBuildInfo = (writeFile, token) => {
    const options = program.getCompilerOptions();
    if (!options.emitDeclarationOnly)
      for (const file of facts.outdatedFiles()) program.emit(file, writeFile, token);
    if (errors.length === 0) return emitBuildInfo.call(program, writeFile, token);
    const buildInfo = ts.getTsBuildInfoEmitOutputFilePath(options);
    if (buildInfo !== undefined) ts.sys.deleteFile?.(buildInfo);
    return { emitSkipped: false, diagnostics: unreported.splice(0) };
  };
}
