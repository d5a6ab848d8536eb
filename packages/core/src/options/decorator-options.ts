// What the decorators accept. It lies here so that the build checks judge by the same tables.
import { COLLAPSER_CHECKS } from '../collapser/options.js';
import { type AnyFunction, isObject } from '../support/functions.js';
import { aBoolean, aFunction, aName, type Check, refuseOption } from './check.js';
import { COMMAND_CHECKS, POLICY_CHECKS } from './command-options.js';

const commandKeys: Check<readonly string[]> = (written, option, owner) => {
  const keys: unknown[] = Array.isArray(written) ? written : [written];
  if (keys.length === 0 || !keys.every((key) => typeof key === 'string' && key.trim() !== '')) {
    refuseOption(written, option, owner, 'a command key or a list of them');
  }
  return (keys as string[]).map((key) => key.trim());
};

const standIn: Check<object> = (written, option, owner) =>
  isObject(written) && (typeof written !== 'function' || written.prototype !== undefined)
    ? written
    : refuseOption(
        written,
        option,
        owner,
        'a class or an object (a function that makes one is a fallbackFactory)',
      );

const keyFunctions: Check<ReadonlyMap<string, AnyFunction>> = (written, option, owner) => {
  if (!isObject(written) || Array.isArray(written))
    refuseOption(written, option, owner, 'a map of method names to functions');
  const entries = Object.entries(written).filter(([, getKey]) => getKey !== undefined);
  return new Map(entries.map(([name, getKey]) => [name, aFunction(getKey, `${option}.${name}`, owner)!]));
};

export const METHOD_CHECKS = { ...COMMAND_CHECKS, fallbackMethod: aName, defaultFallback: aName };
export const CLASS_CHECKS = { ...POLICY_CHECKS, defaultFallback: aName };
export const SERVICE_CHECKS = {
  ...CLASS_CHECKS,
  fallback: standIn,
  fallbackFactory: aFunction,
  cacheKeys: keyFunctions,
};
export const BATCH_CHECKS = { ...COLLAPSER_CHECKS, batchMethod: aName };
export const KEY_CHECKS = { cacheKey: aFunction, cacheKeyMethod: aName };
export const REMOVAL_CHECKS = { ...KEY_CHECKS, commandKey: commandKeys, allEntries: aBoolean };

/** A service makes no command of these. The language and the frameworks call them, and expect no timeout or fallback. */
export const PROTOCOL_METHODS: ReadonlySet<string> = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  ...['toJSON', 'then', 'catch', 'finally'],
  ...['onModuleInit', 'onApplicationBootstrap'],
  ...['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'],
]);
