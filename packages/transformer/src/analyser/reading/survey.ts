import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { API_NAMES, type Library } from './library.js';
import { Mutations } from './mutations.js';
import { unwrap } from './syntax.js';

/** What one walk over the program's own files turns up. */
export interface Survey {
  /** Those with a decorator or a base class; no other can have one of ours. */
  readonly classes: TS.ClassLikeDeclaration[];
  /** Calls that may be of our functions. */
  readonly calls: TS.CallExpression[];
  readonly mutations: Mutations;
}

export function survey(context: Context, library: Library): Survey {
  const { ts, program } = context;
  const found: Survey = { classes: [], calls: [], mutations: new Mutations(context) };
  const isDecorated = (node: TS.Node): boolean =>
    (node as TS.HasModifiers).modifiers?.some(ts.isDecorator) === true ||
    (node as TS.MethodDeclaration).parameters?.some(isDecorated) === true;

  function mayBeOurs(call: TS.CallExpression): boolean {
    const callee = unwrap(context, call.expression);
    const isNamed =
      ts.isIdentifier(callee) || (ts.isPropertyAccessExpression(callee) && API_NAMES.has(callee.name.text));
    return isNamed && call.arguments.length > 0;
  }

  function note(node: TS.Node): void {
    found.mutations.note(node);
    if (ts.isCallExpression(node) && mayBeOurs(node)) found.calls.push(node);
    if (ts.isClassLike(node) && (node.heritageClauses || isDecorated(node) || node.members.some(isDecorated)))
      found.classes.push(node);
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
