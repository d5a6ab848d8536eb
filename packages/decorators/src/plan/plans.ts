import type { AnyFunction } from '@hystrix-ts/core';
import { type Class, lineageOf } from './classes.js';
import { methodFacts } from './facts.js';
import { MethodPlan } from './method-plan.js';
import type { ClassOptions } from './options.js';

// Standard decorators of one class can find each other only through its metadata, which tsc creates only
// if this symbol exists. esbuild and swc fall back on the same registered symbol.
const METADATA = ((Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata'));

/** By a class's prototype or, for standard decorators, by its metadata object. */
const plansByHome = new WeakMap<object, MethodPlan[]>();
const plansByWrapper = new WeakMap<object, MethodPlan>();

/** The method's plan, begun if this is the first of our decorators on it. */
export function planAt(
  home: object | undefined,
  key: string | symbol,
  isStatic: boolean,
  method: AnyFunction,
): MethodPlan {
  const isSameMethod = (plan: MethodPlan | undefined): boolean =>
    plan?.key === key && plan.isStatic === isStatic;
  // TypeScript before 5.2 has no metadata, so only a neighbouring decorator can be found.
  const plans = home === undefined ? [plansByWrapper.get(method)] : (plansByHome.get(home) ?? []);
  const known = plans.find(isSameMethod);
  if (known !== undefined) return known;
  const plan = new MethodPlan(key, isStatic, method);
  if (home !== undefined) plansByHome.set(home, [...(plans as MethodPlan[]), plan]);
  return plan;
}

/** A standard class decorator runs before its class is given its metadata. */
export function adoptPlans(type: Class, metadata: object | undefined): void {
  const plans = [type.prototype, metadata].flatMap((home) => plansByHome.get(home!) ?? []);
  plansByHome.set(type.prototype, [...new Set(plans)]);
}

export function rememberWrapper(wrapper: AnyFunction, plan: MethodPlan): void {
  plansByWrapper.set(wrapper, plan);
}

function wrappedIn(holder: object): MethodPlan[] {
  const values = Reflect.ownKeys(holder).map(
    (key) => Object.getOwnPropertyDescriptor(holder, key)!.value as object,
  );
  return values.flatMap((value) => plansByWrapper.get(value) ?? []);
}

/** The plans of the methods that this class itself declares. */
export function ownPlans(type: Class): MethodPlan[] {
  const metadata = Object.getOwnPropertyDescriptor(type, METADATA)?.value as object;
  const registered = [type.prototype, metadata].flatMap((home) => plansByHome.get(home) ?? []);
  return [...new Set([...registered, ...wrappedIn(type.prototype), ...wrappedIn(type)])];
}

/** Gives a plan the facts of the class that declares it, which is `type` or one of its ancestors. */
export function adoptFacts(plan: MethodPlan, type: Class | undefined): void {
  for (const each of lineageOf(type)) {
    if (plan.facts !== undefined) return;
    const facts = methodFacts(each, plan.key, plan.isStatic);
    if (facts !== undefined && ownPlans(each).includes(plan)) plan.facts = facts;
  }
}

export function allPlans(type: Class | undefined, isStatic: boolean): MethodPlan[] {
  return lineageOf(type).flatMap((each) => ownPlans(each).filter((plan) => plan.isStatic === isStatic));
}

/** The plan of the method that `key` reaches on this class; none if an undecorated override comes first. */
export function planOf(
  type: Class | undefined,
  key: string | symbol,
  isStatic: boolean,
): MethodPlan | undefined {
  const declarer = lineageOf(type).find((each) => Object.hasOwn(isStatic ? each : each.prototype, key));
  return declarer && ownPlans(declarer).find((plan) => plan.key === key && plan.isStatic === isStatic);
}

/** The methods that options name as fallbacks or key methods. */
export function helperNames(type: Class | undefined, defaults: ClassOptions): (string | undefined)[] {
  const named = allPlans(type, false).flatMap(({ command, cache, removals }) => [
    command?.fallbackMethod,
    command?.defaultFallback,
    ...[cache, ...removals].map((key) => key?.cacheKeyMethod),
  ]);
  return [defaults.defaultFallback, ...named];
}
