import type * as TS from 'typescript';
import type { Context } from '../context.js';
import type { Library } from './library.js';
import type { Mutations } from './mutations.js';
import { initializerOf, symbolAt, unwrap } from './syntax.js';
import { type Entry, type Item, primitive, UNKNOWN, type Value } from './value.js';

const DEEPEST_VALUE = 100;

/** Works out values as far as the source fixes them. It runs none of the program. */
export class Evaluator {
  private readonly known = new Map<TS.Symbol, Value>();
  private depth = 0;

  constructor(
    private readonly context: Context,
    private readonly library: Library,
    private readonly mutations: Mutations,
  ) {}

  of(expression: TS.Expression | undefined): Value {
    if (expression === undefined) return primitive(undefined);
    if (this.depth >= DEEPEST_VALUE) return UNKNOWN;
    this.depth++;
    const value = this.evaluate(unwrap(this.context, expression));
    this.depth--;
    return value;
  }

  nameOf(name: TS.PropertyName): string | undefined {
    if (!this.context.ts.isComputedPropertyName(name)) return name.text;
    const value = this.of(name.expression);
    return value.kind === 'primitive' ? String(value.value) : undefined;
  }

  private evaluate(node: TS.Expression): Value {
    const { ts } = this.context;
    if (ts.isStringLiteralLike(node)) return primitive(node.text);
    if (ts.isNumericLiteral(node)) return primitive(Number(node.text));
    if (node.kind === ts.SyntaxKind.TrueKeyword) return primitive(true);
    if (node.kind === ts.SyntaxKind.FalseKeyword) return primitive(false);
    if (node.kind === ts.SyntaxKind.NullKeyword) return primitive(null);
    if (ts.isObjectLiteralExpression(node)) return this.object(node);
    if (ts.isArrayLiteralExpression(node)) return this.list(node);
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) return { kind: 'function', node };
    if (ts.isIdentifier(node)) return this.identifier(node);
    if (ts.isPropertyAccessExpression(node)) return this.member(node, node.name.text);
    if (ts.isElementAccessExpression(node)) return this.member(node, this.operand(node.argumentExpression));
    if (ts.isCallExpression(node)) return this.givesItsArgument(node) ? this.of(node.arguments[0]) : UNKNOWN;
    const computed = this.compute(node);
    return computed === undefined ? UNKNOWN : primitive(computed);
  }

  private givesItsArgument({ expression }: TS.CallExpression): boolean {
    return expression.getText() === 'Object.freeze' || this.library.nameOf(expression) === 'HystrixProperty';
  }

  private operand(node: TS.Expression): string | number | undefined {
    const found = this.of(node);
    const value = found.kind === 'primitive' ? found.value : undefined;
    return typeof value === 'string' || typeof value === 'number' ? value : undefined;
  }

  private compute(node: TS.Expression): string | number | undefined {
    const { ts } = this.context;
    if (ts.isTemplateExpression(node)) {
      const parts = node.templateSpans.flatMap((span) => [this.operand(span.expression), span.literal.text]);
      return parts.includes(undefined) ? undefined : node.head.text + parts.join('');
    }
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
      const operand = this.operand(node.operand);
      return operand === undefined ? undefined : -operand;
    }
    if (!ts.isBinaryExpression(node)) return undefined;
    const [left, right] = [this.operand(node.left), this.operand(node.right)];
    if (left === undefined || right === undefined) return undefined;
    const operator = ts.tokenToString(node.operatorToken.kind) ?? '';
    if (typeof left === 'string' || typeof right === 'string')
      return operator === '+' ? `${left}${right}` : undefined;
    return {
      '+': left + right,
      '-': left - right,
      '*': left * right,
      '/': left / right,
      '**': left ** right,
    }[operator];
  }

  private identifier(node: TS.Identifier): Value {
    if (node.text === 'undefined') return primitive(undefined);
    if (node.text === 'Infinity' || node.text === 'NaN') return primitive(Number(node.text));
    return this.symbol(symbolAt(this.context, node));
  }

  private member(node: TS.AccessExpression, name: string | number | undefined): Value {
    if (name === undefined) return UNKNOWN;
    const holder = this.of(node.expression);
    if (holder.kind === 'object') return holder.entries.get(String(name))?.value ?? UNKNOWN;
    if (holder.kind === 'list' && !holder.isOpen) return holder.items[Number(name)]?.value ?? UNKNOWN;
    return this.symbol(symbolAt(this.context, node));
  }

  private symbol(symbol: TS.Symbol | undefined): Value {
    if (symbol === undefined) return UNKNOWN;
    let value = this.known.get(symbol);
    if (value === undefined) {
      // Constants may name each other in a ring.
      this.known.set(symbol, UNKNOWN);
      this.known.set(symbol, (value = this.declared(symbol)));
    }
    return value;
  }

  private declared(symbol: TS.Symbol): Value {
    const { ts, checker } = this.context;
    if (symbol.flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class) && symbol.valueDeclaration)
      return { kind: 'function', node: symbol.valueDeclaration };
    const initializer = initializerOf(this.context, symbol);
    if (initializer === undefined) {
      // An enum's member, or a constant in a declaration file.
      const type = checker.getTypeOfSymbol(symbol);
      const isLiteral =
        (type.isStringLiteral() || type.isNumberLiteral()) && !(symbol.flags & ts.SymbolFlags.Optional);
      return isLiteral ? primitive(type.value as string | number) : UNKNOWN;
    }
    const value = this.of(initializer);
    return (value.kind === 'object' || value.kind === 'list') && this.mutations.affect(symbol)
      ? UNKNOWN
      : value;
  }

  private list({ elements }: TS.ArrayLiteralExpression): Value {
    let isOpen = false;
    const items = elements.flatMap((node): readonly Item[] => {
      if (!this.context.ts.isSpreadElement(node)) return [{ node, value: this.of(node) }];
      const spread = this.of(node.expression);
      isOpen ||= spread.kind !== 'list' || spread.isOpen;
      return spread.kind === 'list' ? spread.items : [{ node, value: UNKNOWN }];
    });
    return { kind: 'list', items, isOpen };
  }

  private object({ properties }: TS.ObjectLiteralExpression): Value {
    const { ts } = this.context;
    const entries = new Map<string, Entry>();
    let isOpen = false;
    /** What is not known may replace any entry before it. */
    const open = (): void => {
      isOpen = true;
      for (const [name, entry] of entries) entries.set(name, { ...entry, value: UNKNOWN });
    };
    for (const property of properties) {
      if (ts.isSpreadAssignment(property)) {
        const spread = this.of(property.expression);
        if (spread.kind !== 'object' || spread.isOpen) open();
        if (spread.kind === 'object') for (const [name, entry] of spread.entries) entries.set(name, entry);
        continue;
      }
      const name = this.nameOf(property.name);
      if (name === undefined) open();
      else entries.set(name, { name: property.name, ...this.written(property) });
    }
    return { kind: 'object', entries, isOpen };
  }

  private written(property: Exclude<TS.ObjectLiteralElementLike, TS.SpreadAssignment>): Item {
    const { ts } = this.context;
    if (ts.isPropertyAssignment(property))
      return { node: property.initializer, value: this.of(property.initializer) };
    if (ts.isShorthandPropertyAssignment(property))
      return { node: property.name, value: this.of(property.name) };
    return {
      node: property,
      value: ts.isMethodDeclaration(property) ? { kind: 'function', node: property } : UNKNOWN,
    };
  }
}
