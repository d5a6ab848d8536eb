import {
  BATCH_CHECKS,
  checkOptions,
  CLASS_CHECKS,
  HystrixDefinitionException,
  METHOD_CHECKS,
} from '@hystrix-ts/core';
import { writtenParameters } from './binding/parameters.js';
import { addDefaults } from './plan/classes.js';
import { classDecorator, methodDecorator } from './plan/decorate.js';
import type { MethodPlan } from './plan/method-plan.js';
import type {
  DefaultPropertiesDecorator,
  HystrixCollapserDecorator,
  HystrixCommandDecorator,
} from './types/index.js';

function refuseSecond(plan: MethodPlan, decorator: string, owner: string): void {
  const first = (plan.command && 'HystrixCommand') ?? (plan.collapser && 'HystrixCollapser');
  if (first === undefined) return;
  throw new HystrixDefinitionException(
    first === decorator
      ? `${owner}: @${decorator} appears twice. Merge the two.`
      : `${owner}: a method cannot have both @HystrixCommand and @HystrixCollapser. Put @HystrixCommand on the batch method.`,
  );
}

/** Gives a method a timeout, a circuit breaker, a bulkhead and, if one is named, a fallback. */
export const HystrixCommand = methodDecorator('HystrixCommand', (plan, options, owner) => {
  refuseSecond(plan, 'HystrixCommand', owner);
  plan.command = checkOptions(options, METHOD_CHECKS, owner);
}) as HystrixCommandDecorator;

/** Gathers calls of a one-parameter method into calls of `batchMethod`. The method's own body never runs. */
export const HystrixCollapser = methodDecorator('HystrixCollapser', (plan, options, owner) => {
  refuseSecond(plan, 'HystrixCollapser', owner);
  const { batchMethod, ...others } = checkOptions(options, BATCH_CHECKS, owner);
  if (batchMethod === undefined) {
    throw new HystrixDefinitionException(
      `${owner}: @HystrixCollapser needs a batchMethod, which loads many keys at once.`,
    );
  }
  const parameters = writtenParameters(plan);
  if (parameters !== undefined && parameters.count !== 1) {
    throw new HystrixDefinitionException(
      `${owner}: a collapser takes one parameter, but this takes ${parameters.count}. Pass several values as one object.`,
    );
  }
  plan.collapser = { batchMethod, ...others };
}) as HystrixCollapserDecorator;

/** Sets the defaults of a class's commands, and of its subclasses'. */
export const DefaultProperties = classDecorator('DefaultProperties', (type, options, owner) => {
  addDefaults(type, checkOptions(options, CLASS_CHECKS, owner));
}) as DefaultPropertiesDecorator;
