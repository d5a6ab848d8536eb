import type { AnyFunction } from '@hystrix-ts/core';
import { wrap } from '../binding/wrapper.js';
import { addDefaults, defaultsOf } from '../plan/classes.js';
import { classDecorator } from '../plan/decorate.js';
import { helperNames, planAt, planOf } from '../plan/plans.js';
import type { HystrixServiceDecorator } from '../types/index.js';
import { warnOfOnlyFields } from './fields.js';
import { serviceMethods } from './members.js';
import { checkServiceOptions } from './service-options.js';

/** Makes a command of every method of a class, inherited ones included. */
export const HystrixService = classDecorator('HystrixService', (type, options, owner) => {
  const { prototype } = type;
  addDefaults(type, checkServiceOptions(options, prototype, owner));
  warnOfOnlyFields(type, owner);
  for (const name of serviceMethods(prototype, helperNames(type, defaultsOf(type)))) {
    // A method that has a wrapper of ours learns from its class that it is a command.
    if (planOf(type, name, false)?.wrapper !== undefined) continue;
    const method = Reflect.get(prototype, name) as AnyFunction;
    const plan = planAt(prototype, name, false, method);
    plan.declaringClass = type;
    plan.returnType ??= Reflect.getMetadata('design:returntype', prototype, name);
    Object.defineProperty(prototype, name, { value: wrap(plan, method), writable: true, configurable: true });
  }
}) as HystrixServiceDecorator;
