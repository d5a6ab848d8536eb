import type * as TS from 'typescript';
import { type Context, remember } from '../context.js';
import type { DecoratorName } from '../types.js';
import { DECORATOR_NAMES, type Library } from './library.js';
import { initializerOf, isAmbient, soleResultOf, symbolAt, unwrap } from './syntax.js';

/** One of our decorators where it is applied. Its argument may be written elsewhere. */
export interface Use {
  readonly name: DecoratorName;
  readonly decorator: TS.Decorator;
  readonly argument: TS.Expression | undefined;
}

export interface Decoration {
  readonly uses: readonly Use[];
  /** Ours that a decorator of the user's own may apply, with options that cannot be read. */
  readonly hidden: readonly DecoratorName[];
}

const UNDECORATED: Decoration = { uses: [], hidden: [] };
const MOST_STEPS = 20;

const isDecoratorName = (name: unknown): name is DecoratorName =>
  DECORATOR_NAMES.includes(name as DecoratorName);

export class Decorators {
  private readonly mentioned = new Map<TS.Symbol, Set<DecoratorName>>();

  constructor(
    private readonly context: Context,
    private readonly library: Library,
  ) {}

  on(node: TS.Node): Decoration {
    const { modifiers } = node as { modifiers?: readonly TS.ModifierLike[] };
    const decorators = modifiers?.filter(this.context.ts.isDecorator);
    if (!decorators?.length) return UNDECORATED;
    const uses: Use[] = [];
    const hidden = new Set<DecoratorName>();
    for (const decorator of decorators) {
      const use = this.resolve(decorator.expression, MOST_STEPS);
      if (use === undefined) this.collect(decorator.expression, hidden);
      else uses.push({ ...use, decorator });
    }
    return { uses, hidden: [...hidden] };
  }

  /** Follows `const Guarded = HystrixCommand({ ... })`, and functions that only return such a call. */
  private resolve(expression: TS.Expression | undefined, steps: number): Omit<Use, 'decorator'> | undefined {
    const { context } = this;
    if (expression === undefined || steps === 0) return undefined;
    const inner = unwrap(context, expression);
    const call = context.ts.isCallExpression(inner) ? inner : undefined;
    const callee = call?.expression ?? inner;
    const name = this.library.nameOf(callee);
    if (isDecoratorName(name)) return { name, argument: call?.arguments[0] };
    const symbol = symbolAt(context, callee);
    const initializer = initializerOf(context, symbol);
    if (call === undefined) return this.resolve(initializer, steps - 1);
    const maker = initializer ? unwrap(context, initializer) : symbol?.valueDeclaration;
    return this.resolve(soleResultOf(context, maker), steps - 1);
  }

  private collect(node: TS.Node, found: Set<DecoratorName>): void {
    const { ts } = this.context;
    if (ts.isTypeNode(node)) return;
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, (child) => this.collect(child, found));
    const name = this.library.nameOf(node);
    if (isDecoratorName(name)) return void found.add(name);
    const symbol = symbolAt(this.context, node);
    if (symbol !== undefined) for (const other of this.mentionedBy(symbol)) found.add(other);
  }

  private mentionedBy(symbol: TS.Symbol): ReadonlySet<DecoratorName> {
    const { ts } = this.context;
    const isKnown = this.mentioned.has(symbol);
    const found = remember(this.mentioned, symbol, () => new Set());
    if (isKnown || symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.ValueModule)) return found;
    for (const declaration of symbol.declarations ?? []) {
      if (isAmbient(declaration)) {
        if (this.isTypedAsOurs(symbol)) for (const name of DECORATOR_NAMES) found.add(name);
      } else if (!this.library.declares(declaration) && !ts.isParameter(declaration)) {
        const { body, initializer } = declaration as { body?: TS.Node; initializer?: TS.Node };
        const code = body ?? initializer;
        if (code !== undefined) this.collect(code, found);
      }
    }
    return found;
  }

  /** Of a compiled package's decorator only the type is left, and several of ours share it. */
  private isTypedAsOurs(symbol: TS.Symbol): boolean {
    const type = this.context.checker.getTypeOfSymbol(symbol);
    return [type, ...type.getCallSignatures().map((signature) => signature.getReturnType())].some((each) => {
      const { name, declarations } = each.getSymbol() ?? {};
      return name?.endsWith('Decorator') && declarations?.some((node) => this.library.declares(node));
    });
  }
}
