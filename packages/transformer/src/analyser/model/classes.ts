import type * as TS from 'typescript';
import { remember } from '../context.js';
import { type Options, unreadOptions } from '../reading/options.js';
import type { Reader } from '../reading/reader.js';
import { hasModifier, runtimeNameOf, symbolAt, unwrap } from '../reading/syntax.js';
import type { DecoratorName } from '../types.js';
import { type Plan, readPlan, reportMisplaced } from './plans.js';

/** What one class's own text says. */
export interface ClassInfo {
  readonly declaration: TS.ClassLikeDeclaration;
  readonly name: string | undefined;
  readonly symbol: TS.Symbol;
  readonly isAbstract: boolean;
  /** It extends whatever class a function is given. */
  readonly isMixin: boolean;
  /** Its base class has members that its type does not show. */
  readonly hasHiddenBase: boolean;
  readonly decorators: DecoratorName[];
  /** The one that wins comes first. */
  readonly defaults: Options[];
  service?: Options;
  readonly plans: Plan[];
  /** The class and its ancestors, the class first. */
  lineage: readonly ClassInfo[];
  readonly descendants: ClassInfo[];
}

/** The classes of a program, each read once. */
export class Classes {
  private readonly known = new Map<TS.ClassLikeDeclaration, ClassInfo>();

  constructor(private readonly reader: Reader) {}

  of(declaration: TS.ClassLikeDeclaration): ClassInfo {
    if (this.known.has(declaration)) return this.known.get(declaration)!;
    const info = remember(this.known, declaration, () => this.read(declaration));
    const { checker } = this.reader;
    const bases = declaration.heritageClauses && checker.getDeclaredTypeOfSymbol(info.symbol).getBaseTypes();
    const ancestors = this.lineageOf(bases ?? []).filter((ancestor) => ancestor !== info);
    info.lineage = [info, ...ancestors];
    for (const ancestor of ancestors) ancestor.descendants.push(info);
    return info;
  }

  /** The classes that instances of these types belong to. Mixins give an intersection, the outermost first. */
  lineageOf(types: readonly TS.Type[]): ClassInfo[] {
    const all = types
      .flatMap((type) => (type.isIntersection() ? type.types : [type]))
      .flatMap((type) => type.getSymbol()?.declarations?.find(this.reader.ts.isClassLike) ?? [])
      .flatMap((declaration) => this.of(declaration).lineage);
    // An ancestor that two of them share lies beneath both.
    return [...new Set(all.reverse())].reverse();
  }

  private read(declaration: TS.ClassLikeDeclaration): ClassInfo {
    const { reader } = this;
    const { ts, checker } = reader;
    const name = runtimeNameOf(reader, declaration);
    const owner = name ?? 'a class';
    const anchor =
      declaration.name ?? declaration.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword)!;
    const info: ClassInfo = {
      declaration,
      name,
      symbol: checker.getSymbolAtLocation(anchor)!,
      isAbstract: hasModifier(reader, declaration, ts.ModifierFlags.Abstract),
      ...this.baseOf(declaration),
      decorators: [],
      defaults: [],
      plans: declaration.members.flatMap((member) => readPlan(reader, member, owner) ?? []),
      lineage: [],
      descendants: [],
    };
    const { uses, hidden } = reader.decorators.on(declaration);
    for (const use of uses) {
      if (use.name !== 'DefaultProperties' && use.name !== 'HystrixService') {
        reportMisplaced(reader, use, owner);
        continue;
      }
      const options = reader.options(use.name, use.decorator, use.argument, owner);
      info.decorators.push(use.name);
      info.defaults.push(options);
      if (use.name === 'HystrixService') info.service ??= options;
    }
    if (hidden.includes('DefaultProperties') || hidden.includes('HystrixService'))
      info.defaults.unshift(unreadOptions(anchor));
    return info;
  }

  private baseOf({ heritageClauses }: TS.ClassLikeDeclaration): Pick<ClassInfo, 'isMixin' | 'hasHiddenBase'> {
    const { ts, checker } = this.reader;
    const base = heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
      ?.expression;
    const symbol = base && symbolAt(this.reader, unwrap(this.reader, base));
    if (base === undefined || (symbol !== undefined && symbol.flags & ts.SymbolFlags.Class))
      return { isMixin: false, hasHiddenBase: false };
    const type = checker.getTypeAtLocation(base);
    const isGeneric = (type.isIntersection() ? type.types : [type]).some((part) => part.isTypeParameter());
    const isParameter = symbol?.valueDeclaration !== undefined && ts.isParameter(symbol.valueDeclaration);
    return { isMixin: isGeneric || isParameter, hasHiddenBase: isParameter && !isGeneric };
  }
}
