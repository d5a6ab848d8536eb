import { describe, executionTypeOf, isObject, warnOnce } from '@hystrix-ts/core';
import { type Class, isClass, lineageOf, nameOf } from '../plan/classes.js';
import type { ClassOptions } from '../plan/options.js';
import { helperNames } from '../plan/plans.js';
import { isCallable, serviceMethods } from './members.js';

const CURE = 'Write it as a method, or wrap the instance with hystrix().';
const checkedClasses = new WeakSet<Class>();

const sourceOf = (value: unknown): string => Function.prototype.toString.call(value);

/**
 * A class decorator cannot reach fields, so an arrow function in one goes unprotected. It was meant as a command
 * if it is `async` or the stand-in has its name, unless the class was only handed it.
 */
export function warnOfFunctionFields(instance: unknown, type: Class, defaults: ClassOptions): void {
  if (!isObject(instance) || instance === type.prototype || checkedClasses.has(type)) return;
  checkedClasses.add(type);
  const standIn = isClass(defaults.fallback) ? defaults.fallback.prototype : (defaults.fallback ?? {});
  const helpers = helperNames(type, defaults);
  for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(instance))) {
    if (!isCallable(value) || helpers.includes(name)) continue;
    const isMeant = name in standIn || executionTypeOf(value) !== undefined;
    if (isMeant && lineageOf(type).some((each) => sourceOf(each).includes(sourceOf(value)))) {
      warnOnce(`${nameOf(type)}: @HystrixService cannot protect the field ${describe(name)}. ${CURE}`);
    }
  }
}

/** With nothing but fields, no call ever shows us an instance. */
export function warnOfOnlyFields(type: Class, owner: string): void {
  if (serviceMethods(type.prototype).length > 0 || !sourceOf(type).includes('=>')) return;
  warnOnce(`${owner}: @HystrixService found no method, and cannot protect a function in a field. ${CURE}`);
}
