import { type AnyFunction, exposeAs, type Invoker } from '@hystrix-ts/core';
import { type Class, isClass } from '../plan/classes.js';
import type { MethodPlan } from '../plan/method-plan.js';
import { rememberWrapper } from '../plan/plans.js';
import { bind, type Binding } from './binding.js';

/** Other decorators hang their data on the method itself: Nest does so with routes and guards. */
function copyDecorations(from: AnyFunction, to: AnyFunction): void {
  Object.assign(to, from);
  for (const key of Reflect.getOwnMetadataKeys(from)) {
    Reflect.defineMetadata(key, Reflect.getOwnMetadata(key, from), to);
  }
}

/** A method that is called on no instance of a class, as a detached one is, runs as its declaring class's. */
function runtimeClass(plan: MethodPlan, candidate: unknown): Class | undefined {
  return isClass(candidate) && Object.getPrototypeOf(candidate.prototype) !== null
    ? candidate
    : plan.declaringClass;
}

/** Makes the function that stands in for `method` and carries out its plan. */
export function wrap(plan: MethodPlan, method: AnyFunction): AnyFunction {
  const passOn: Invoker = { invoke: (instance, args) => method.apply(instance, args) };
  let lastCandidate: unknown;
  let last: Binding | undefined;

  function invokerFor(instance: unknown): Invoker {
    const candidate = plan.isStatic ? instance : (instance as object | null | undefined)?.constructor;
    if (last !== undefined && candidate === lastCandidate) return last.invoker;
    if (plan.wrapper !== wrapper) return passOn;
    last = bind(plan, runtimeClass(plan, candidate), instance);
    lastCandidate = candidate;
    return last.invoker;
  }

  const promises = (): boolean => (last?.command ?? plan).executionType === 'ASYNCHRONOUS';
  const wrapper = exposeAs(method, invokerFor, promises);
  copyDecorations(method, wrapper);
  rememberWrapper(wrapper, plan);
  plan.body = method;
  plan.wrapper = wrapper;
  return wrapper;
}
