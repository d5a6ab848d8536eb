import { posix } from 'node:path';
import type * as TS from 'typescript';
import { type Context, remember } from '../context.js';
import type { DecoratorName } from '../types.js';
import { initializerOf, isAccess, symbolAt, unwrap } from './syntax.js';

export const DECORATOR_NAMES: readonly DecoratorName[] = [
  'HystrixCommand',
  'DefaultProperties',
  'HystrixService',
  'HystrixCollapser',
  'CacheResult',
  'CacheKey',
  'CacheRemove',
];

const OTHER_NAMES = [
  'hystrix',
  'defineCommand',
  'defineCollapser',
  'BaseCommand',
  'HystrixProperty',
] as const;

export type ApiName = DecoratorName | (typeof OTHER_NAMES)[number];

export const API_NAMES: ReadonlySet<string> = new Set([...DECORATOR_NAMES, ...OTHER_NAMES]);

/** Where each of our packages keeps the declarations of the API. */
const API_FOLDERS = new Map([
  ['hystrix-ts', 'dist'],
  ['@hystrix-ts/core', 'src'],
  ['@hystrix-ts/decorators', 'src'],
]);

/** Tells our API from look-alikes, by where a name is declared and not by how it is spelled or imported. */
export class Library {
  private readonly names = new Map<TS.Symbol, ApiName | undefined>();
  private readonly folders = new Map<string, boolean>();

  constructor(private readonly context: Context) {}

  nameOf(expression: TS.Expression): ApiName | undefined {
    const { ts } = this.context;
    const inner = unwrap(this.context, expression);
    if (!ts.isIdentifier(inner) && !isAccess(this.context, inner)) return undefined;
    const symbol = symbolAt(this.context, inner);
    if (symbol === undefined || this.names.has(symbol)) return symbol && this.names.get(symbol);
    // Constants may name each other in a ring.
    this.names.set(symbol, undefined);
    const name = this.declaredName(symbol, symbol.name) ?? this.heldName(symbol);
    this.names.set(symbol, name);
    return name;
  }

  declares(node: TS.Node): boolean {
    return this.isApiFolder(posix.dirname(node.getSourceFile().fileName));
  }

  private declaredName(symbol: TS.Symbol, name: string): ApiName | undefined {
    const isOurs = API_NAMES.has(name) && symbol.declarations?.some((node) => this.declares(node));
    return isOurs ? (name as ApiName) : undefined;
  }

  /** What a variable or a property holds. Without an initializer to follow, its type still tells. */
  private heldName(symbol: TS.Symbol): ApiName | undefined {
    const { ts, checker } = this.context;
    const initializer = initializerOf(this.context, symbol);
    if (initializer !== undefined) return this.nameOf(initializer);
    const declaration = symbol.valueDeclaration;
    const isHolder = symbol.flags & (ts.SymbolFlags.Variable | ts.SymbolFlags.Property);
    if (!isHolder || declaration === undefined || ts.isParameter(declaration)) return undefined;
    const held = checker.getTypeOfSymbol(symbol).getSymbol();
    return held && this.declaredName(held, held.name.replace(/Decorator$/, ''));
  }

  private isApiFolder(folder: string): boolean {
    return remember(this.folders, folder, () => {
      if (folder.endsWith('/node_modules/hystrix-ts/dist')) return true;
      const parent = posix.dirname(folder);
      if (parent === folder) return false;
      const name = posix.basename(folder);
      const isRoot = (name === 'src' || name === 'dist') && API_FOLDERS.get(this.packageIn(parent)) === name;
      return isRoot || this.isApiFolder(parent);
    });
  }

  private packageIn(folder: string): string {
    const { ts } = this.context;
    const manifest = ts.readConfigFile(posix.join(folder, 'package.json'), ts.sys.readFile);
    return String((manifest.config as { name?: unknown } | undefined)?.name);
  }
}
