import { requirePeer } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import { analyse } from '../analyser/analyse.js';
import type { Severity, TypeScript } from '../analyser/types.js';
import { ProgramFacts } from '../facts/program-facts.js';
import { diagnosticOf, formatDiagnostics, printWarnings } from './diagnostics.js';
import { finishIncrementally, isIncremental } from './incremental.js';

/** What ts-patch gives a transformer besides the program and its options. */
interface Extras {
  readonly ts?: TypeScript;
  addDiagnostic?(diagnostic: TS.Diagnostic): unknown;
}

/** ts-patch asks for the transformer again with every file that it emits. */
const prepared = new WeakMap<TS.Program, ProgramFacts>();

function failBuild(ts: TypeScript, program: TS.Program, errors: TS.Diagnostic[], extras: Extras): void {
  if (extras.addDiagnostic === undefined) throw new Error(formatDiagnostics(ts, errors));
  for (const error of errors) extras.addDiagnostic(error);
  if (!program.getCompilerOptions().noEmitOnError) return;
  // This is what the compiler asks just before it writes.
  const { getSemanticDiagnostics } = program;
  program.getSemanticDiagnostics = (...args) => [...getSemanticDiagnostics(...args), ...errors];
}

function prepare(program: TS.Program, extras: Extras): ProgramFacts {
  if (typeof program?.getTypeChecker !== 'function')
    throw new TypeError(
      'hystrix-ts/transformer needs the program. Remove "type" from its entry in "plugins".',
    );
  const ts = extras.ts ?? requirePeer<TypeScript>('typescript', 'hystrix-ts/transformer');
  const { findings, classes } = analyse(ts, program);
  const diagnostics = (severity: Severity): TS.Diagnostic[] =>
    findings.filter((each) => each.severity === severity).map((each) => diagnosticOf(ts, program, each));
  const facts = new ProgramFacts(ts, program, classes);
  const errors = diagnostics('error');
  printWarnings(ts, program.getCompilerOptions(), diagnostics('warning'));
  if (extras.addDiagnostic && isIncremental(program)) finishIncrementally(ts, program, errors, facts);
  else if (errors.length > 0) failBuild(ts, program, errors, extras);
  return facts;
}

/**
 * Reports mistakes in commands, and writes down their return kinds, parameters and names.
 * In tsconfig.json: `"plugins": [{ "transform": "hystrix-ts/transformer" }]`, and build with `tspc`.
 * Called with a program alone, it throws if it finds an error.
 */
export function transformer(
  program: TS.Program,
  _options?: unknown,
  extras: Extras = {},
): TS.TransformerFactory<TS.SourceFile> {
  const facts = prepared.get(program) ?? prepare(program, extras);
  prepared.set(program, facts);
  return (context) => (file) => facts.addTo(file, context);
}
