import { types } from 'node:util';
import {
  type AnyFunction,
  exposeAs,
  isObject,
  keepWhole,
  refineOptions,
  refuseOption,
} from '@hystrix-ts/core';
import { type Binding, build } from '../binding/binding.js';
import { Site } from '../binding/site.js';
import { type Class, defaultsOf, isClass, nameOf } from '../plan/classes.js';
import { MethodPlan } from '../plan/method-plan.js';
import { helperNames, planOf } from '../plan/plans.js';
import type { HystrixOptions, Known, Mirror } from '../types/index.js';
import { isServiceMethod, serviceMethods } from './members.js';
import { checkServiceOptions } from './service-options.js';
import { verifyStandIn } from './stand-ins.js';
import { View } from './view.js';

/** What `verifyCommands` runs for each view, whose commands belong to no class. */
export const viewChecks = new WeakMap<object, () => void>();

interface ViewCommand {
  readonly call: AnyFunction;
  readonly verify: () => void;
}

/** The method's own plan if its wrapper is outermost; going round a foreign decorator could skip a guard. */
function planFor(
  instance: object,
  type: Class | undefined,
  name: string,
  current: () => AnyFunction,
): MethodPlan {
  const own = planOf(type, name, false);
  if (own !== undefined && own.wrapper === current()) return own;
  const plan = new MethodPlan(name, false, current());
  // The user has no way to declare such a method's kind, and its type promises a cursor's methods.
  plan.body = (...args: unknown[]) => keepWhole(current().apply(instance, args));
  plan.returnType = Reflect.getMetadata('design:returntype', instance, name);
  return plan;
}

function commandAt(site: Site, instance: object): ViewCommand {
  const { plan } = site;
  let binding: Binding | undefined;
  const bound = (): Binding => (binding ??= build(site, instance));
  const promises = (): boolean => (binding?.command ?? plan).executionType === 'ASYNCHRONOUS';
  return {
    call: exposeAs(plan.original, () => bound().invoker, promises),
    verify: () => void (bound().command ?? bound().collapser)?.prepare(),
  };
}

/** The same object, with each of its methods a command. The original stays as it is, and runs the bodies. */
export function hystrix<Target extends object, Shape = unknown>(
  instance: Target & (Mirror<Shape> | object),
  options?: HystrixOptions<Known<Shape>>,
): Target;
/** For options that are declared by the object's own type, which may be a type parameter. */
export function hystrix<Target extends object>(
  instance: Target,
  options: HystrixOptions<Known<Target>>,
): Target;
export function hystrix(instance: object, options?: unknown): object {
  if (!isObject(instance) || types.isPromise(instance)) {
    refuseOption(instance, 'the first argument', 'hystrix', 'an object with methods (await a promise first)');
  }
  const callable = typeof instance === 'function' ? (instance as AnyFunction) : undefined;
  const type = callable === undefined && isClass(instance.constructor) ? instance.constructor : undefined;
  const checked = checkServiceOptions(options, instance, nameOf(type) ?? 'hystrix');
  const defaults = refineOptions(defaultsOf(type), checked);
  const helpers = helperNames(type, defaults);
  const commandFor = (plan: MethodPlan): ViewCommand => commandAt(new Site(plan, type, defaults), instance);

  // Made on demand, since a client may have hundreds of methods and gain more later.
  const commands = new Map<string, ViewCommand>();
  function commandNamed(name: string): ViewCommand | undefined {
    if (!commands.has(name) && isServiceMethod(instance, name, helpers)) {
      commands.set(name, commandFor(planFor(instance, type, name, () => view.bodyOf(name))));
    }
    return commands.get(name);
  }

  const onCall = callable && commandFor(new MethodPlan(callable.name || 'call', false, callable));
  const view: View<object> = new View(instance, (name) => commandNamed(name)?.call, onCall?.call);
  viewChecks.set(view.proxy, () => {
    for (const command of [onCall, ...serviceMethods(instance).map(commandNamed)]) command?.verify();
    verifyStandIn(instance, defaults);
  });
  return view.proxy;
}
