import type * as TS from 'typescript';
import type { Context } from '../context.js';

/** The expression without the parentheses and assertions that do not change its value. */
export function unwrap({ ts }: Context, expression: TS.Expression): TS.Expression {
  let inner = expression;
  while (
    ts.isParenthesizedExpression(inner) ||
    ts.isAsExpression(inner) ||
    ts.isSatisfiesExpression(inner) ||
    ts.isNonNullExpression(inner) ||
    ts.isTypeAssertionExpression(inner)
  )
    inner = inner.expression;
  return inner;
}

export function isAccess({ ts }: Context, node: TS.Node): node is TS.AccessExpression {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

/** What a name stands for, through imports and re-exports. */
export function symbolAt({ ts, checker }: Context, node: TS.Node): TS.Symbol | undefined {
  if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLike(node.argumentExpression))
    return undefined;
  const isShorthand = ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node;
  const symbol = isShorthand
    ? checker.getShorthandAssignmentValueSymbol(node.parent)
    : checker.getSymbolAtLocation(ts.isElementAccessExpression(node) ? node.argumentExpression : node);
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The expression that a constant, a `static readonly` field or a default export is bound to. */
export function initializerOf({ ts }: Context, symbol: TS.Symbol | undefined): TS.Expression | undefined {
  const declaration = symbol?.valueDeclaration;
  if (declaration === undefined) return undefined;
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  if (ts.isVariableDeclaration(declaration))
    return ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const ? declaration.initializer : undefined;
  if (!ts.isPropertyDeclaration(declaration)) return undefined;
  const fixed = ts.ModifierFlags.Static | ts.ModifierFlags.Readonly;
  return (ts.getCombinedModifierFlags(declaration) & fixed) === fixed ? declaration.initializer : undefined;
}

/** What a function returns, if its body is nothing but that. */
export function soleResultOf({ ts }: Context, node: TS.Node | undefined): TS.Expression | undefined {
  const body = node && ts.isFunctionLike(node) ? (node as TS.FunctionLikeDeclaration).body : undefined;
  if (body === undefined || !ts.isBlock(body)) return body;
  const [first] = body.statements;
  return first && ts.isReturnStatement(first) ? first.expression : undefined;
}

export function hasModifier({ ts }: Context, node: TS.Declaration, flag: TS.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(node) & flag) !== 0;
}

export function isAmbient(node: TS.Node): boolean {
  return node.getSourceFile().isDeclarationFile;
}

/** `node` if it is written inside `home`; a shared constant is the wrong place for one user's fault. */
export function placeWithin(home: TS.Node, node: TS.Node): TS.Node {
  const isInside =
    node.pos >= home.pos && node.end <= home.end && node.getSourceFile() === home.getSourceFile();
  return isInside ? node : home;
}

/** The `name` that a class or function gets, from its own text or from what it is assigned to. */
export function runtimeNameOf(context: Context, node: TS.Node): string | undefined {
  const { ts } = context;
  const { name } = node as TS.NamedDeclaration;
  if (name !== undefined) return ts.isIdentifier(name) ? name.text : undefined;
  const { parent } = node;
  if (ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isExportAssignment(parent))
    return 'default';
  const isNamedByParent =
    ts.isVariableDeclaration(parent) || ts.isPropertyAssignment(parent) || ts.isPropertyDeclaration(parent);
  return isNamedByParent ? runtimeNameOf(context, parent) : undefined;
}
