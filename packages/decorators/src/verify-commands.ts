import { isObject, refuseOption } from '@hystrix-ts/core';
import { bind, verifyNamedMethods } from './binding/binding.js';
import { type Class, isClass } from './plan/classes.js';
import { allPlans } from './plan/plans.js';

function verify(type: Class, isStatic: boolean, holder: object): void {
  for (const plan of allPlans(type, isStatic)) {
    verifyNamedMethods(plan, type, holder);
    bind(plan, type, holder).command?.prepare();
  }
}

/**
 * Throws now the `HystrixDefinitionException` that a first call would throw, and lists the commands in
 * `Hystrix.commands()`. Given a class, it checks the static methods alone, since a field may supply a fallback.
 */
export function verifyCommands(instanceOrClass: object): void {
  if (!isObject(instanceOrClass))
    refuseOption(instanceOrClass, 'the argument', 'verifyCommands', 'an instance');
  const type: unknown = typeof instanceOrClass === 'function' ? instanceOrClass : instanceOrClass.constructor;
  if (!isClass(type)) return;
  if (type !== instanceOrClass) verify(type, false, instanceOrClass);
  verify(type, true, type);
}
