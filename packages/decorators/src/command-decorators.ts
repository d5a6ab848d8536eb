import { checkOptions, HystrixDefinitionException } from '@hystrix-ts/core';
import { addDefaults } from './plan/classes.js';
import { classDecorator, methodDecorator } from './plan/decorate.js';
import { CLASS_CHECKS, METHOD_CHECKS } from './plan/options.js';
import type { DefaultPropertiesDecorator, HystrixCommandDecorator } from './types/index.js';

/** Gives a method a timeout, a circuit breaker, a bulkhead and, if one is named, a fallback. */
export const HystrixCommand = methodDecorator('HystrixCommand', (plan, options, owner) => {
  if (plan.command !== undefined) {
    throw new HystrixDefinitionException(`${owner}: @HystrixCommand appears twice. Merge the two.`);
  }
  plan.command = checkOptions(options, METHOD_CHECKS, owner);
}) as HystrixCommandDecorator;

/** Sets the defaults of a class's commands, and of its subclasses'. */
export const DefaultProperties = classDecorator('DefaultProperties', (type, options, owner) => {
  addDefaults(type, checkOptions(options, CLASS_CHECKS, owner));
}) as DefaultPropertiesDecorator;
