import type * as TS from 'typescript';

/** The caller's compiler, 5.x or 6.x. The analyser never loads one of its own. */
export type TypeScript = typeof TS;

export type Severity = 'error' | 'warning';

/** `HX` and five digits. The digits alone serve as a TypeScript diagnostic code. */
export type FindingCode = `HX${number}`;

export interface Finding {
  readonly code: FindingCode;
  readonly severity: Severity;
  /** The source file's name as the program has it. */
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  /** The offset in the file's text. */
  readonly start: number;
  readonly length: number;
  readonly message: string;
  readonly cure: string;
}

/** Stands for a value that is only known once the program runs. */
export interface Dynamic {
  readonly dynamic: true;
}

export interface CommandSummary {
  readonly file: string;
  readonly line: number;
  /** Null for a command made by `defineCommand`. */
  readonly class: string | null;
  readonly method: string | null;
  readonly commandKey: string | Dynamic;
  readonly groupKey: string | Dynamic;
  readonly threadPoolKey: string | Dynamic;
  /** The fallback's name, or null if there is none. */
  readonly fallback: string | null | Dynamic;
  /** Milliseconds as the code declares them, or null if the timeout is switched off. */
  readonly timeout: number | null | Dynamic;
}

export type DecoratorName =
  | 'HystrixCommand'
  | 'DefaultProperties'
  | 'HystrixService'
  | 'HystrixCollapser'
  | 'CacheResult'
  | 'CacheKey'
  | 'CacheRemove';

export interface MethodModel {
  /** Undefined if the name is a symbol or is computed at run time. */
  readonly name: string | undefined;
  /** The implementation if there is one in the program; for a method inherited from a .d.ts, its first signature. */
  readonly declaration: TS.MethodDeclaration;
  readonly isStatic: boolean;
  /** Declared by a base class, and made a command by this class's `@HystrixService`. */
  readonly inherited: boolean;
  readonly isCommand: boolean;
  /** Ours, on the method or its parameters. Empty if `@HystrixService` alone makes it a command. */
  readonly decorators: readonly DecoratorName[];
}

export interface ClassModel {
  readonly declaration: TS.ClassLikeDeclaration;
  /** The name that the class has at run time, before any minifier; undefined if it has none. */
  readonly name: string | undefined;
  /** Ours, on the class itself. */
  readonly decorators: readonly DecoratorName[];
  readonly methods: readonly MethodModel[];
}

export interface Analysis {
  /** In order of file and position. */
  readonly findings: Finding[];
  readonly commands: CommandSummary[];
  /** Every class that has or inherits one of our decorators, extends `BaseCommand` or is given to `hystrix()`. */
  readonly classes: ReadonlyMap<TS.ClassLikeDeclaration, ClassModel>;
}
