import { aFunction, type Check, HystrixDefinitionException, isObject, refuseOption } from '@hystrix-ts/core';
import { type Environment, splitNames } from './property.js';

/** A list of names, or names with commas between them. An empty one is unset. */
export const aNameList: Check<string[]> = (written, option, owner) => {
  const items = [written].flat();
  if (!items.every((item) => typeof item === 'string'))
    refuseOption(written, option, owner, 'a string or a list of strings');
  const names = splitNames(items.join());
  return names.length > 0 ? names : undefined;
};

export const anEnvironment: Check<Environment> = (written, option, owner) => {
  if (isObject(written)) return written as Environment;
  throw new HystrixDefinitionException(`${owner}: ${option} must be an object of variables.`);
};

const LONGEST_TIMER = 2 ** 31 - 1;

export const aDuration: Check<number> = (written, option, owner) =>
  typeof written === 'number' && written >= 1 && written <= LONGEST_TIMER
    ? written
    : refuseOption(written, option, owner, `from 1 to ${LONGEST_TIMER} milliseconds`);

export const LISTENER_CHECKS = { onError: aFunction, onWarning: aFunction, onChange: aFunction };
