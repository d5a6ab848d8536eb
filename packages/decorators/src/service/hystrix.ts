import { type AnyFunction, exposeAs, isObject, refineOptions, refuseOption } from '@hystrix-ts/core';
import { type Binding, build } from '../binding/binding.js';
import { Site } from '../binding/site.js';
import { type Class, defaultsOf, isClass, nameOf } from '../plan/classes.js';
import { MethodPlan } from '../plan/method-plan.js';
import type { ClassOptions } from '../plan/options.js';
import { helperNames, planOf } from '../plan/plans.js';
import type { HystrixOptions } from '../types/index.js';
import { methodNames, serviceMethods } from './members.js';
import { checkServiceOptions } from './service-options.js';
import { viewOf } from './view.js';

/** The method's own plan if its wrapper is outermost; going round a foreign decorator could skip a guard. */
function planFor(instance: object, type: Class | undefined, name: string): MethodPlan {
  const current = (): AnyFunction => Reflect.get(instance, name) as AnyFunction;
  const own = planOf(type, name, false);
  if (own !== undefined && own.wrapper === current()) return own;
  const plan = new MethodPlan(name, false, current());
  // Looked up at each call, so that a spy put on the original later is heard.
  plan.body = (...args: unknown[]) => current().apply(instance, args);
  plan.returnType = Reflect.getMetadata('design:returntype', instance, name);
  return plan;
}

function commandFor(
  instance: object,
  plan: MethodPlan,
  type: Class | undefined,
  defaults: ClassOptions,
): AnyFunction {
  let binding: Binding | undefined;
  const bound = (): Binding => (binding ??= build(new Site(plan, type, defaults), instance));
  const promises = (): boolean => (binding?.command ?? plan).executionType === 'ASYNCHRONOUS';
  return exposeAs(plan.original, () => bound().invoker, promises);
}

/** The same object, with each of its methods a command. The original stays as it is, and runs the bodies. */
export function hystrix<Target extends object>(instance: Target, options?: HystrixOptions<Target>): Target {
  if (!isObject(instance)) refuseOption(instance, 'the first argument', 'hystrix', 'an object');
  const constructor: unknown = typeof instance === 'function' ? undefined : instance.constructor;
  const type = isClass(constructor) ? constructor : undefined;
  const checked = checkServiceOptions(options, methodNames(instance), nameOf(type) ?? 'hystrix');
  const defaults = refineOptions(defaultsOf(type), checked);
  const names = new Set(serviceMethods(instance, helperNames(type, defaults)));

  const commandNamed = (name: string): AnyFunction | undefined =>
    names.has(name) ? commandFor(instance, planFor(instance, type, name), type, defaults) : undefined;
  if (typeof instance !== 'function') return viewOf(instance, commandNamed, undefined);
  const callable = instance as AnyFunction;
  const call = new MethodPlan(callable.name || 'call', false, callable);
  return viewOf(instance, commandNamed, commandFor(instance, call, undefined, defaults));
}
