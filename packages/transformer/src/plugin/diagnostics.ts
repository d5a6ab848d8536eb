import type * as TS from 'typescript';
import type { Finding, TypeScript } from '../analyser/types.js';

export function diagnosticOf(ts: TypeScript, program: TS.Program, finding: Finding): TS.Diagnostic {
  const { code, severity, file, start, length, message, cure } = finding;
  return {
    category: severity === 'error' ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
    code: Number(code.slice('HX'.length)),
    source: 'hystrix-ts',
    file: program.getSourceFile(file),
    start,
    length,
    messageText: `${message} ${cure} (${code})`,
  };
}

export function formatDiagnostics(
  ts: TypeScript,
  diagnostics: readonly TS.Diagnostic[],
  pretty = false,
): string {
  return (pretty ? ts.formatDiagnosticsWithColorAndContext : ts.formatDiagnostics)(diagnostics, {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => process.cwd(),
    getNewLine: () => '\n',
  });
}

/** The compiler fails a build for a diagnostic of any category, so warnings are printed past it. */
export function printWarnings(
  ts: TypeScript,
  options: TS.CompilerOptions,
  warnings: readonly TS.Diagnostic[],
): void {
  if (warnings.length === 0) return;
  const pretty = options.pretty ?? (ts.sys.writeOutputIsTTY?.() && !process.env.NO_COLOR);
  ts.sys.write(formatDiagnostics(ts, warnings, Boolean(pretty)));
}
