import { HystrixDefinitionException, isObject, refuseOption, warnOnce } from '@hystrix-ts/core';
import { bind, verifyNamedMethods } from './binding/binding.js';
import { type Class, defaultsOf, isClass } from './plan/classes.js';
import { allPlans } from './plan/plans.js';
import { viewChecks } from './service/hystrix.js';
import { verifyStandIn } from './service/stand-ins.js';

function verify(type: Class, isStatic: boolean, holder: object): void {
  for (const plan of allPlans(type, isStatic)) {
    verifyNamedMethods(plan, type, holder);
    const { command, collapser } = bind(plan, type, holder);
    (command ?? collapser)?.prepare();
  }
}

/** Without an instance, a method that seems to be missing may be one that a field will hold. */
function verifyPrototype(type: Class): void {
  try {
    verify(type, false, type.prototype);
  } catch (error) {
    if (!(error instanceof HystrixDefinitionException)) throw error;
    warnOnce(`${error.message} (A field may yet supply it; give verifyCommands an instance to be sure.)`);
  }
}

/**
 * Throws now the `HystrixDefinitionException` that a first call would throw, and lists the commands in
 * `Hystrix.commands()`. Given a class, it only warns about instance methods, since a field may supply a fallback.
 */
export function verifyCommands(instanceOrClass: object): void {
  if (!isObject(instanceOrClass))
    refuseOption(instanceOrClass, 'the argument', 'verifyCommands', 'an instance or a class');
  const verifyView = viewChecks.get(instanceOrClass);
  if (verifyView !== undefined) return verifyView();
  const type: unknown = typeof instanceOrClass === 'function' ? instanceOrClass : instanceOrClass.constructor;
  if (!isClass(type)) return;
  verify(type, true, type);
  if (type === instanceOrClass) return verifyPrototype(type);
  verify(type, false, instanceOrClass);
  verifyStandIn(instanceOrClass, defaultsOf(type));
}

/** Whether any of our decorators is on one of the class's methods, so that `verifyCommands` has work to do. */
export function hasCommands(type: Class): boolean {
  return allPlans(type, false).length + allPlans(type, true).length > 0;
}
