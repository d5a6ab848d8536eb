import type * as TS from 'typescript';
import type { Context } from '../context.js';
import { initializerOf, isAccess, symbolAt, unwrap } from './syntax.js';

const MUTATORS = new Set(['push', 'unshift', 'splice', 'pop', 'shift']);

/** Knows the objects that the program writes into, whose initializers therefore say too little. */
export class Mutations {
  private readonly targets: TS.Expression[] = [];
  private symbols: Set<TS.Symbol> | undefined;

  constructor(private readonly context: Context) {}

  /** To be given every node before the first question. */
  note(node: TS.Node): void {
    const target = this.targetOf(node);
    if (target !== undefined) this.targets.push(target);
  }

  affect(symbol: TS.Symbol): boolean {
    if (this.symbols === undefined) {
      this.symbols = new Set();
      for (const target of this.targets) this.add(target, this.symbols);
    }
    return this.symbols.has(symbol);
  }

  private targetOf(node: TS.Node): TS.Expression | undefined {
    const { ts } = this.context;
    const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
    const holderOf = (place: TS.Expression): TS.Expression | undefined =>
      isAccess(this.context, place) ? place.expression : undefined;
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      return kind >= FirstAssignment && kind <= LastAssignment ? holderOf(node.left) : undefined;
    }
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return [PlusPlusToken, MinusMinusToken].includes(node.operator) ? holderOf(node.operand) : undefined;
    if (ts.isDeleteExpression(node)) return holderOf(node.expression);
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
    const { name, expression } = node.expression;
    return MUTATORS.has(name.text) ? expression : name.text === 'assign' ? node.arguments[0] : undefined;
  }

  /** A write reaches all that holds the object, under every name that a constant gives it. */
  private add(target: TS.Expression, symbols: Set<TS.Symbol>): void {
    const { context } = this;
    const inner = unwrap(context, target);
    if (isAccess(context, inner)) this.add(inner.expression, symbols);
    else if (!context.ts.isIdentifier(inner)) return;
    const symbol = symbolAt(context, inner);
    if (symbol === undefined || symbols.has(symbol)) return;
    symbols.add(symbol);
    const initializer = initializerOf(context, symbol);
    if (initializer !== undefined) this.add(initializer, symbols);
  }
}
