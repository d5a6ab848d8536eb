import ts from 'typescript';
import type { Plugin } from 'vite';

/** Compiles with TypeScript itself, since Vite's own compiler cannot emit standard decorators. */
export function typescript(decorators: 'legacy' | 'standard'): Plugin {
  const compilerOptions: ts.CompilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    sourceMap: true,
    experimentalDecorators: decorators === 'legacy',
    emitDecoratorMetadata: decorators === 'legacy',
  };
  return {
    name: `typescript:${decorators}`,
    enforce: 'pre',
    transform(source, fileName) {
      if (!fileName.endsWith('.ts')) return undefined;
      const { outputText, sourceMapText } = ts.transpileModule(source, { fileName, compilerOptions });
      return { code: outputText.replace(/\/\/# sourceMappingURL=.*$/, ''), map: sourceMapText };
    },
  };
}
