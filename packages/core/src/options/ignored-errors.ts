import { describe } from '../support/describe.js';
import type { AnyFunction } from '../support/functions.js';
import { warnOnce } from '../support/warnings.js';
import { type Check, refuseOption } from './check.js';

/** An error class, or a predicate on whatever was thrown. */
export type ErrorMatcher = (abstract new (...args: never[]) => unknown) | AnyFunction<unknown>;

function isErrorClass(matcher: AnyFunction): boolean {
  const prototype: unknown = matcher.prototype;
  if (typeof prototype !== 'object' || prototype === null) return false;
  // The prototype of a plain `function` predicate inherits no `message`, and can be replaced.
  return 'message' in prototype || !Object.getOwnPropertyDescriptor(matcher, 'prototype')?.writable;
}

function toPredicate(matcher: AnyFunction, subject: string): (error: unknown) => boolean {
  if (isErrorClass(matcher)) return (error) => error instanceof matcher;
  return (error) => {
    try {
      return (matcher.prototype !== undefined && error instanceof matcher) || Boolean(matcher(error));
    } catch (thrown) {
      warnOnce(`${subject} has a predicate that threw, and so did not match: ${describe(thrown)}`, subject);
      return false;
    }
  };
}

export const errorMatchers: Check<(error: unknown) => boolean> = (written, option, owner) => {
  if (!Array.isArray(written) || !written.every((matcher) => typeof matcher === 'function')) {
    refuseOption(written, option, owner, 'a list of error classes or predicates');
  }
  const predicates = (written as AnyFunction[]).map((matcher) => toPredicate(matcher, `${owner}: ${option}`));
  return (error) => predicates.some((matches) => matches(error));
};
