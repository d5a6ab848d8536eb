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
import type { MethodOptions } from '../plan/options.js';
import { planOf } from '../plan/plans.js';

/** The names of an object's methods, its own and inherited, without running a getter. */
export function methodNames(holder: unknown): string[] {
  const seen = new Map<string, boolean>([['constructor', false]]);
  for (let level = holder; isObject(level); level = Object.getPrototypeOf(level)) {
    const isRoot = level !== holder && Object.getPrototypeOf(level) === null;
    if (isRoot || level === Function.prototype) break;
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level))) {
      if (!seen.has(name)) seen.set(name, typeof value === 'function');
    }
  }
  return [...seen].filter(([, isMethod]) => isMethod).map(([name]) => name);
}

/** A planned method as one class has it, which may be a subclass of the class that declares it. */
export class Site {
  readonly className: string | undefined;
  readonly label: string;
  /** The method's options over its class's; `undefined` if it is no command. */
  readonly options: MethodOptions | undefined;

  constructor(
    readonly plan: MethodPlan,
    readonly type: Class | undefined,
  ) {
    this.className = nameOf(type);
    this.label = this.className === undefined ? plan.name : `${this.className}.${plan.name}`;
    this.options = plan.command && refineOptions(defaultsOf(type), plan.command);
  }

  /** The site of another method of the class, if that has any of our decorators. */
  sibling(name: string): Site | undefined {
    const plan = planOf(this.type, name, this.plan.isStatic);
    return plan && new Site(plan, this.type);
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
