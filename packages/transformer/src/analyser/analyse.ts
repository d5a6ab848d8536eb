import type * as TS from 'typescript';
import type { Analysis, TypeScript } from './types.js';

export declare function analyse(ts: TypeScript, program: TS.Program): Analysis;
