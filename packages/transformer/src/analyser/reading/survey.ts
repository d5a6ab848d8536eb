import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { API_NAMES, type Library } from './library.js';
import { unwrap } from './syntax.js';

/** What one walk over the program's own files turns up. */
export interface Survey {
  /** Those with a decorator or a base class; no other can have one of ours. */
  readonly classes: TS.ClassLikeDeclaration[];
  /** Calls that may be of our functions. */
  readonly calls: TS.CallExpression[];
  /** Names of objects that the program writes into, whose initializers therefore say too little. */
  readonly mutated: TS.Identifier[];
}

const MUTATORS = new Set(['push', 'unshift', 'splice', 'pop', 'shift']);

export function survey(context: Context, library: Library): Survey {
  const { ts, program } = context;
  const found: Survey = { classes: [], calls: [], mutated: [] };
  const isDecorated = (node: TS.Node): boolean =>
    (node as TS.HasModifiers).modifiers?.some(ts.isDecorator) === true ||
    (node as TS.MethodDeclaration).parameters?.some(isDecorated) === true;
  const isAccess = (node: TS.Node): node is TS.AccessExpression =>
    ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

  function noteMutation(target: TS.Expression): void {
    const inner = unwrap(context, target);
    if (isAccess(inner)) noteMutation(inner.expression);
    else if (ts.isIdentifier(inner)) found.mutated.push(inner);
  }

  function noteCall(call: TS.CallExpression): void {
    const callee = unwrap(context, call.expression);
    const [first] = call.arguments;
    if (first !== undefined && ts.isIdentifier(callee)) found.calls.push(call);
    if (!ts.isPropertyAccessExpression(callee)) return;
    const { text } = callee.name;
    if (MUTATORS.has(text)) noteMutation(callee.expression);
    else if (first !== undefined && text === 'assign') noteMutation(first);
    else if (first !== undefined && API_NAMES.has(text)) found.calls.push(call);
  }

  function note(node: TS.Node): void {
    if (ts.isCallExpression(node)) noteCall(node);
    else if (ts.isDeleteExpression(node)) noteMutation(node.expression);
    else if (ts.isClassLike(node)) {
      if (node.heritageClauses || isDecorated(node) || node.members.some(isDecorated))
        found.classes.push(node);
    } else if (ts.isBinaryExpression(node) && isAccess(node.left)) {
      const { kind } = node.operatorToken;
      if (kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment)
        noteMutation(node.left);
    }
  }

  // Generated code nests deeper than the call stack does.
  const pending: TS.Node[] = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !library.declares(file));
  const enqueue = (node: TS.Node): void => {
    if (node.kind > ts.SyntaxKind.LastToken) pending.push(node);
  };
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    note(node);
    ts.forEachChild(node, enqueue);
  }
  found.classes.reverse();
  found.calls.reverse();
  return found;
}
