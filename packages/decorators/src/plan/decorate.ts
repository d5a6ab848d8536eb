import 'reflect-metadata';
import { type AnyFunction, HystrixDefinitionException, isObject } from '@hystrix-ts/core';
import { wrap } from '../binding/wrapper.js';
import { type Class, isClass, nameOf } from './classes.js';
import type { MethodPlan } from './method-plan.js';
import { adoptPlans, planAt } from './plans.js';

/** Writes a decorator's options into the plan. `owner` is what errors call the method. */
type Declare = (plan: MethodPlan, options: unknown, owner: string) => void;

const isContext = (value: unknown): value is DecoratorContext => isObject(value) && 'kind' in value;
const isKey = (value: unknown): value is string | symbol =>
  typeof value === 'string' || typeof value === 'symbol';

const FOR_A_FIELD = ' A field that holds a function can use defineCommand().';
const FOR_A_CLASS = ' A whole class takes @HystrixService or @DefaultProperties.';

function misplaced(decorator: string, place: string, home: string, cure = ''): HystrixDefinitionException {
  return new HystrixDefinitionException(`${place}: @${decorator} belongs on ${home}.${cure}`);
}

export function classOf(target: object): Class {
  return (typeof target === 'function' ? target : target.constructor) as Class;
}

export function placeOf(target: object, key: string | symbol): string {
  return [nameOf(classOf(target)), String(key)].filter(Boolean).join('.');
}

/** While a class is decorated its prototype still holds each method as written, beneath all decorators. */
export function legacyPlan(target: object, key: string | symbol, method?: AnyFunction): MethodPlan {
  const written: unknown = Object.getOwnPropertyDescriptor(target, key)?.value;
  const original = typeof written === 'function' ? (written as AnyFunction) : method!;
  const type = classOf(target);
  const plan = planAt(type.prototype, key, target === type, original);
  plan.declaringClass = type;
  plan.isSource = true;
  plan.returnType ??= Reflect.getOwnMetadata('design:returntype', target, key);
  return plan;
}

/** Returns what replaces `method`. All layers sit where the command does, so that their order is fixed. */
export function carryOut(plan: MethodPlan, method: AnyFunction, declare: () => void): AnyFunction {
  const wasCommand = (plan.command ?? plan.collapser) !== undefined;
  declare();
  plan.announce();
  const movesOut = !wasCommand && (plan.command ?? plan.collapser) !== undefined && method !== plan.wrapper;
  return plan.wrapper === undefined || movesOut ? wrap(plan, method) : method;
}

/** A standard decorator is not told its class's name, but newer versions of Node put it in the stack. */
function namingClass<Result>(task: () => Result): Result {
  try {
    return task();
  } catch (error) {
    if (!(error instanceof HystrixDefinitionException)) throw error;
    const name = /at ([\w$]+)\.<static_initializer>/.exec(error.stack ?? '')?.[1];
    throw name === undefined || name === 'Function'
      ? error
      : new HystrixDefinitionException(`${name}.${error.message}`);
  }
}

/** Makes a method decorator that works bare or called, with `experimentalDecorators` on or off. */
export function methodDecorator(decorator: string, declare: Declare): AnyFunction {
  function apply(options: unknown, [target, key, descriptor]: unknown[]): unknown {
    if (isContext(key)) {
      return namingClass(() => {
        if (key.kind !== 'method') {
          throw misplaced(
            decorator,
            String(key.name),
            'a method',
            key.kind === 'class' ? FOR_A_CLASS : FOR_A_FIELD,
          );
        }
        const plan = planAt(key.metadata, key.name, key.static, target as AnyFunction);
        return carryOut(plan, target as AnyFunction, () => declare(plan, options, plan.name));
      });
    }
    if (!isKey(key)) {
      throw isClass(target)
        ? misplaced(decorator, target.name, 'a method', FOR_A_CLASS)
        : misplaced(decorator, 'a parameter', 'a method');
    }
    const place = placeOf(target as object, key);
    const method: unknown = (descriptor as PropertyDescriptor | undefined)?.value;
    if (typeof method !== 'function') throw misplaced(decorator, place, 'a method', FOR_A_FIELD);
    const plan = legacyPlan(target as object, key, method as AnyFunction);
    // In place, since a foreign decorator that applies ours may ignore what we return.
    return Object.assign(descriptor as PropertyDescriptor, {
      value: carryOut(plan, method as AnyFunction, () => declare(plan, options, place)),
    });
  }

  return (...args: unknown[]) => {
    const isBare = isKey(args[1]) || isContext(args[1]) || isClass(args[0]);
    return isBare ? apply(undefined, args) : (...site: unknown[]) => apply(args[0], site);
  };
}

/** Makes a class decorator that works bare or called, with `experimentalDecorators` on or off. */
export function classDecorator(
  decorator: string,
  declare: (type: Class, options: unknown, owner: string) => void,
): AnyFunction {
  function apply(options: unknown, [target, context]: unknown[]): void {
    if (isKey(context)) throw misplaced(decorator, placeOf(target as object, context), 'a class');
    if (isContext(context) && context.kind !== 'class')
      throw misplaced(decorator, String(context.name), 'a class');
    const type = target as Class;
    if (isContext(context)) adoptPlans(type, context.metadata);
    declare(
      type,
      options,
      (isContext(context) && context.kind === 'class' && context.name) || nameOf(type) || 'a class',
    );
  }

  return (...args: unknown[]) => {
    const isBare = typeof args[0] === 'function' || isKey(args[1]) || isContext(args[1]);
    return isBare ? apply(undefined, args) : (...site: unknown[]) => apply(args[0], site);
  };
}
