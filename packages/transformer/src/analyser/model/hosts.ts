import type * as TS from 'typescript';
import { DYNAMIC, remember } from '../context.js';
import { layerWith, nameIn, type Options } from '../reading/options.js';
import type { Reader } from '../reading/reader.js';
import { hasModifier } from '../reading/syntax.js';
import type { Dynamic } from '../types.js';
import type { Classes, ClassInfo } from './classes.js';
import { declarationOf, serviceMethodsOf } from './members.js';
import { blankPlan, type Plan } from './plans.js';

/** What commands run on: a class with all that it inherits, or an object given to `hystrix()`. */
export interface Host {
  /** Undefined for an object given to `hystrix()`. */
  readonly info: ClassInfo | undefined;
  readonly className: string | Dynamic | undefined;
  readonly type: TS.Type;
  readonly lineage: readonly ClassInfo[];
  /** The one that wins comes first. */
  readonly defaults: readonly Options[];
  readonly isService: boolean;
  /** The plans that calls reach, by `slotOf`. */
  readonly plans: ReadonlyMap<unknown, Plan>;
  /** Plans beneath an override, which only `super` reaches. */
  readonly overridden: readonly Plan[];
}

export const slotOf = (name: string, isStatic: boolean): string => `${isStatic ? 'static' : 'this'}.${name}`;

/** What a message calls the host. */
export const labelOf = ({ className }: Host): string =>
  typeof className === 'string' ? className : 'hystrix';

/** The methods that options name as fallbacks or key methods. */
function helperNames(lineage: readonly ClassInfo[], defaults: readonly Options[]): Set<unknown> {
  const named = lineage
    .flatMap(({ plans }) => plans.filter((plan) => !plan.isStatic))
    .flatMap(({ command, cache, removals }) => [
      nameIn([command], 'fallbackMethod'),
      nameIn([command], 'defaultFallback'),
      ...[cache, ...removals].map((key) => nameIn([key], 'cacheKeyMethod')),
    ]);
  return new Set([nameIn(defaults, 'defaultFallback'), ...named]);
}

export class Hosts {
  private readonly known = new Map<ClassInfo, Host>();
  private readonly served = new Map<ClassInfo, Plan[]>();

  constructor(
    private readonly reader: Reader,
    private readonly classes: Classes,
  ) {}

  ofClass(info: ClassInfo): Host {
    return remember(this.known, info, () => {
      const { lineage } = info;
      return {
        info,
        className: lineage.find(({ name }) => name !== undefined)?.name,
        type: this.reader.checker.getDeclaredTypeOfSymbol(info.symbol),
        lineage,
        defaults: lineage.flatMap(({ defaults }) => defaults),
        isService: lineage.some(({ service }) => service),
        ...this.inherit(lineage),
      };
    });
  }

  ofObject(object: TS.Type, options: Options): Host {
    const { ts, checker } = this.reader;
    const type = checker.getApparentType(object);
    const lineage = this.classes.lineageOf([type]);
    const defaults = [options, ...lineage.flatMap((each) => each.defaults)];
    const isLiteral = ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ObjectLiteral) !== 0;
    const inherited = this.inherit(lineage).plans;
    const plans = this.serve(type, lineage, defaults, true).map(
      (plan) => [slotOf(plan.name!, false), inherited.get(slotOf(plan.name!, false)) ?? plan] as const,
    );
    const className = isLiteral ? undefined : (lineage[0]?.name ?? DYNAMIC);
    return {
      info: undefined,
      className,
      type,
      lineage,
      defaults,
      isService: true,
      plans: new Map(plans),
      overridden: [],
    };
  }

  /** A blank plan for each method that the class's own `@HystrixService` makes a command. */
  servedBy(info: ClassInfo): readonly Plan[] {
    if (info.service === undefined) return [];
    return remember(this.served, info, () => {
      const type = this.reader.checker.getDeclaredTypeOfSymbol(info.symbol);
      return this.serve(
        type,
        info.lineage,
        info.lineage.flatMap(({ defaults }) => defaults),
        false,
      );
    });
  }

  private serve(
    type: TS.Type,
    lineage: readonly ClassInfo[],
    defaults: readonly Options[],
    isInstance: boolean,
  ): Plan[] {
    const helpers = helperNames(lineage, defaults);
    return serviceMethodsOf(this.reader, type, isInstance)
      .filter(({ name }) => !helpers.has(name))
      .map((symbol) => blankPlan(declarationOf(symbol)!, symbol.name));
  }

  private inherit(lineage: readonly ClassInfo[]): Pick<Host, 'plans' | 'overridden'> {
    const { ts, values } = this.reader;
    const plans = new Map<unknown, Plan>();
    const overridden: Plan[] = [];
    for (const info of [...lineage].reverse()) {
      for (const member of plans.size > 0 ? info.declaration.members : []) {
        const name = member.name && values.nameOf(member.name);
        const slot = name && slotOf(name, hasModifier(this.reader, member, ts.ModifierFlags.Static));
        if (plans.has(slot)) overridden.push(plans.get(slot)!);
        plans.delete(slot);
      }
      for (const plan of info.plans)
        plans.set(plan.name === undefined ? plan : slotOf(plan.name, plan.isStatic), plan);
      for (const plan of this.servedBy(info)) remember(plans, slotOf(plan.name!, false), () => plan);
    }
    return { plans, overridden };
  }
}

/** Whether the class has instances of its own, as far as the program shows, and is not only a base for others. */
export function standsAlone({ info }: Host): boolean {
  return info === undefined || !(info.isAbstract || info.isMixin) || info.descendants.length === 0;
}

/** The options that give a service its stand-in, and which of the two ways they use. */
export function standInOf({ defaults }: Host): { options: Options; option: string } | undefined {
  const options = defaults.find(
    (layer) => layerWith([layer], 'fallback') ?? layerWith([layer], 'fallbackFactory'),
  );
  return (
    options && { options, option: options.entries.has('fallbackFactory') ? 'fallbackFactory' : 'fallback' }
  );
}
