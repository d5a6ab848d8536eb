import type * as TS from 'typescript';
import { CODES, type Fault } from './codes.js';
import type { Finding, Severity } from './types.js';

export function positionOf(node: TS.Node): Pick<Finding, 'file' | 'line' | 'column' | 'start' | 'length'> {
  const source = node.getSourceFile();
  const start = node.getStart(source);
  const { line, character } = source.getLineAndCharacterOfPosition(start);
  return { file: source.fileName, line: line + 1, column: character + 1, start, length: node.end - start };
}

export function byPlace(a: Pick<Finding, 'file' | 'line'>, b: Pick<Finding, 'file' | 'line'>): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

/** Collects findings. A fault that many subclasses inherit, or many commands share, is told once. */
export class Report {
  private readonly found = new Map<string, Finding>();

  /** `subject` tells apart faults of one kind that are all shown at one node. */
  error(fault: Fault, node: TS.Node, message: string, cure: string, subject = ''): void {
    this.add('error', fault, node, { message, cure }, subject);
  }

  warn(fault: Fault, node: TS.Node, message: string, cure: string, subject = ''): void {
    this.add('warning', fault, node, { message, cure }, subject);
  }

  get findings(): Finding[] {
    return [...this.found.values()].sort((a, b) => byPlace(a, b) || a.column - b.column);
  }

  private add(
    severity: Severity,
    fault: Fault,
    node: TS.Node,
    words: Pick<Finding, 'message' | 'cure'>,
    subject: string,
  ): void {
    const position = positionOf(node);
    const key = [fault, position.file, position.start, subject].join('\0');
    const earlier = this.found.get(key);
    if (earlier === undefined || (earlier.severity === 'warning' && severity === 'error'))
      this.found.set(key, { code: CODES[fault], severity, ...position, ...words });
  }
}
