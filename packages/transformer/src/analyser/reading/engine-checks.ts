import { HystrixDefinitionException } from '@hystrix-ts/core';
import type * as TS from 'typescript';
import type { Fault } from '../codes.js';
import type { Context } from '../context.js';
import type { Value } from './value.js';

/** A real value for the engine's checks to judge. What is not known is left out, as `undefined`. */
export function specimenOf(context: Context, value: Value): unknown {
  switch (value.kind) {
    case 'unknown':
      return undefined;
    case 'primitive':
      return value.value;
    case 'function':
      return context.ts.isArrowFunction(value.node) ? () => {} : function () {};
    case 'object':
      return Object.fromEntries(
        [...value.entries].map(([name, entry]) => [name, specimenOf(context, entry.value)]),
      );
    case 'list': {
      const known = value.items.filter((item) => item.value.kind !== 'unknown');
      const isBlank = known.length === 0 && value.items.length > 0;
      return isBlank ? undefined : known.map((item) => specimenOf(context, item.value));
    }
  }
}

/** Runs one of the engine's checks, and reports in its words what it would throw at run time. */
export function runCheck<Result>(
  { report }: Context,
  fault: Fault,
  node: TS.Node,
  check: () => Result,
): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof HystrixDefinitionException)) throw error;
    const [, message = error.message, cure = 'Change the value, or leave it out.'] =
      /^(.*\.) ((?:Did you mean|It belongs in) .*)$/.exec(error.message) ?? [];
    report.error(message.includes(': there is no option ') ? 'unknownOption' : fault, node, message, cure);
    return undefined;
  }
}
