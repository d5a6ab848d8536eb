import {
  aBoolean,
  type AnyFunction,
  COLLAPSER_CHECKS,
  isObject,
  aFunction,
  aName,
  type Check,
  type Checked,
  COMMAND_CHECKS,
  POLICY_CHECKS,
  refuseOption,
} from '@hystrix-ts/core';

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
export const KEY_CHECKS = { cacheKeyMethod: aName, cacheKey: aFunction };
export const REMOVAL_CHECKS = { ...KEY_CHECKS, commandKey: commandKeys, allEntries: aBoolean };

export type MethodOptions = Checked<typeof METHOD_CHECKS>;
export type ClassOptions = Checked<typeof SERVICE_CHECKS> & { readonly isService?: true };
export type BatchOptions = Checked<typeof BATCH_CHECKS> & { readonly batchMethod: string };
export type KeyOptions = Checked<typeof KEY_CHECKS>;
export type RemovalOptions = Checked<typeof REMOVAL_CHECKS> & { readonly commandKey: readonly string[] };
