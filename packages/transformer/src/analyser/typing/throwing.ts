import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { settled } from './shapes.js';

/** Where they are typed as `void` and not as `never`, only their names tell. */
const REJECTERS = new Set(['Promise', 'Promise.reject', 'throwError']);

/** Whether a function is written to throw or reject, itself or through one that it calls. One out of sight may be. */
export function mayThrow(context: Context, { declaration }: TS.Signature): boolean {
  const { ts, checker } = context;
  const bodyOf = (node: TS.Node | undefined): TS.Node | undefined =>
    (node as TS.FunctionLikeDeclaration | undefined)?.body;
  const body = bodyOf(declaration);
  if (body === undefined) return true;
  const reached = new Set([body]);
  for (const node of reached) {
    if (ts.isThrowStatement(node)) return true;
    if (ts.isCallOrNewExpression(node)) {
      if (REJECTERS.has(node.expression.getText())) return true;
      const results = settled(context, checker.getTypeAtLocation(node));
      if (results.some(({ flags }) => flags & ts.TypeFlags.Never)) return true;
      const callee = bodyOf(checker.getResolvedSignature(node)?.declaration);
      if (callee !== undefined) reached.add(callee);
    }
    ts.forEachChild(node, (child) => void reached.add(child));
  }
  return false;
}
