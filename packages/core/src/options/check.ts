import { HystrixDefinitionException } from '../exceptions.js';
import { describe } from '../support/describe.js';
import type { AnyFunction } from '../support/functions.js';
import { cureForOption } from './unknown-option.js';

/** Gives an option's value in the form that the engine uses; `undefined` leaves it unset. */
export type Check<Value> = (written: unknown, option: string, owner: string) => Value | undefined;

export type Checked<Checks> = {
  readonly [Option in keyof Checks]?: Checks[Option] extends Check<infer Value> ? Value : never;
};

export function refuseOption(written: unknown, option: string, owner: string, expected: string): never {
  throw new HystrixDefinitionException(
    `${owner}: ${option} must be ${expected}, but is ${describe(written)}.`,
  );
}

/** A blank name is no name, as in Javanica. */
export const aName: Check<string> = (written, option, owner) =>
  typeof written === 'string'
    ? written.trim() || undefined
    : refuseOption(written, option, owner, 'a string');

export const aFunction: Check<AnyFunction> = (written, option, owner) =>
  typeof written === 'function'
    ? (written as AnyFunction)
    : refuseOption(written, option, owner, 'a function');

export const aBoolean: Check<boolean> = (written, option, owner) =>
  typeof written === 'boolean' ? written : refuseOption(written, option, owner, 'true or false');

export function oneOf<const Choice extends string>(choices: readonly Choice[]): Check<Choice> {
  const expected = choices.map((choice) => `'${choice}'`).join(' or ');
  return (written, option, owner) =>
    choices.find((choice) => choice === written) ?? refuseOption(written, option, owner, expected);
}

/** Checks each option that `owner` was given, and refuses one that it does not know. */
export function checkOptions<Checks extends Readonly<Record<string, Check<unknown>>>>(
  written: unknown,
  checks: Checks,
  owner: string,
): Checked<Checks> {
  if (written === undefined) return {};
  if (typeof written !== 'object' || written === null || Array.isArray(written)) {
    refuseOption(written, 'the options', owner, 'an object');
  }
  const checked: Record<string, unknown> = {};
  for (const [option, value] of Object.entries(written)) {
    if (!Object.hasOwn(checks, option)) {
      const cure = cureForOption(option, Object.keys(checks));
      throw new HystrixDefinitionException(`${owner}: there is no option ${describe(option)}.${cure}`);
    }
    const result = value === undefined ? undefined : checks[option]!(value, option, owner);
    if (result !== undefined) checked[option] = result;
  }
  return checked as Checked<Checks>;
}
