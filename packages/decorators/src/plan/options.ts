import {
  aBoolean,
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

export const METHOD_CHECKS = { ...COMMAND_CHECKS, fallbackMethod: aName, defaultFallback: aName };
export const CLASS_CHECKS = { ...POLICY_CHECKS, defaultFallback: aName };
export const KEY_CHECKS = { cacheKeyMethod: aName, cacheKey: aFunction };
export const REMOVAL_CHECKS = { ...KEY_CHECKS, commandKey: commandKeys, allEntries: aBoolean };

export type MethodOptions = Checked<typeof METHOD_CHECKS>;
export type ClassOptions = Checked<typeof CLASS_CHECKS>;
export type KeyOptions = Checked<typeof KEY_CHECKS>;
export type RemovalOptions = Checked<typeof REMOVAL_CHECKS> & { readonly commandKey: readonly string[] };
