import { readFileSync } from 'node:fs';
import ts from 'typescript';

export type Mode = 'legacy' | 'standard';
export const MODES: Mode[] = ['legacy', 'standard'];

export const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

/** A program with a decorated class, which prints what happened as JSON. */
export const USERS = fixture('users.ts');

/** What that program prints when all is well. */
export const outcome = (decorators: Mode, format: string) => ({
  decorators,
  format,
  names: ['Ada 1', 'Ada 1', 'Grace 1'],
  reads: 2,
  fallbacks: ['guest 2: Error: no user 2', 'guest 3: TIMEOUT'],
  aborted: true,
});

export const decoratorOptions = (mode: Mode) => ({
  experimentalDecorators: mode === 'legacy',
  emitDecoratorMetadata: mode === 'legacy',
});

export function transpile(source: string, mode: Mode, format: 'esm' | 'commonjs') {
  const module = format === 'esm' ? ts.ModuleKind.ESNext : ts.ModuleKind.CommonJS;
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module, ...decoratorOptions(mode) };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}
