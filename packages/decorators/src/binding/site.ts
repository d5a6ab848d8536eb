import {
  type AnyFunction,
  describe,
  didYouMean,
  HystrixDefinitionException,
  isObject,
  refineOptions,
} from '@hystrix-ts/core';
import { type Class, defaultsOf, nameOf } from '../plan/classes.js';
import type { MethodPlan } from '../plan/method-plan.js';
import type { ClassOptions, KeyOptions, MethodOptions } from '../plan/options.js';
import { adoptFacts, planOf } from '../plan/plans.js';
import { methodNames } from '../service/members.js';

/** A planned method as one class has it, which may be a subclass of the class that declares it. */
export class Site {
  readonly className: string | undefined;
  readonly label: string;
  /** The method's options over its class's; `undefined` if it is no command. */
  readonly options: MethodOptions | undefined;
  readonly cache: KeyOptions | undefined;

  constructor(
    readonly plan: MethodPlan,
    readonly type: Class | undefined,
    readonly defaults: ClassOptions = defaultsOf(type),
  ) {
    adoptFacts(plan, type);
    this.className = nameOf(type);
    this.label = this.className === undefined ? plan.name : `${this.className}.${plan.name}`;
    const isServed = defaults.isService === true && !plan.isStatic;
    const command = plan.command ?? (isServed && plan.collapser === undefined ? {} : undefined);
    const cacheKey = isServed ? defaults.cacheKeys?.get(String(plan.key)) : undefined;
    this.options = command && refineOptions(defaults, command);
    this.cache = plan.cache ?? (cacheKey && { cacheKey });
  }

  of(plan: MethodPlan): Site {
    return new Site(plan, this.type, this.defaults);
  }

  /** The site of another method of the class, if that has any of our decorators. */
  sibling(name: string): Site | undefined {
    const plan = planOf(this.type, name, this.plan.isStatic);
    return plan && this.of(plan);
  }

  /** Looks up a method that an option names. A field, a subclass or a spy may supply it, so this is done per call. */
  method(instance: unknown, option: string, name: string): AnyFunction {
    const holder = instance ?? (this.plan.isStatic ? this.type : undefined);
    const method = (holder as Record<string, unknown> | null | undefined)?.[name];
    if (typeof method === 'function') return method as AnyFunction;
    const others = methodNames(holder).filter((other) => other !== this.plan.name);
    const cure = isObject(holder)
      ? didYouMean(name, others)
      : ' It was called with no `this`; bind it to its instance.';
    const kind = this.plan.isStatic ? 'static method' : 'method';
    throw this.error(`${option} names ${describe(name)}, but there is no such ${kind}.${cure}`);
  }

  error(problem: string): HystrixDefinitionException {
    return new HystrixDefinitionException(`${this.label}: ${problem}`);
  }
}
