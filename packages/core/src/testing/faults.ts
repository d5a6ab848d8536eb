import type { Identity } from '../command/identity.js';
import { type Check, checkOptions, refuseOption } from '../options/check.js';
import { type Fault, hooks } from '../registry/hooks.js';

export interface FaultOptions {
  /** How many runs of the body are replaced. Defaults to all, until the fault is undone. */
  times?: number | undefined;
}

interface Rule {
  readonly commandKey: string;
  readonly fault: Fault;
  remaining: number;
}

const aCount: Check<number> = (written, option, owner) =>
  typeof written === 'number' && written > 0 && Math.floor(written) === written
    ? written
    : refuseOption(written, option, owner, 'a whole number above 0');

let rules: Rule[] = [];

/** As with a mock: the counted rules in the order in which they were made, and then the latest of the others. */
function takeFault({ names }: Identity): Fault | undefined {
  const fitting = rules.filter(({ commandKey, remaining }) => remaining > 0 && names.includes(commandKey));
  const rule = fitting.find(({ remaining }) => remaining !== Infinity) ?? fitting.at(-1);
  if (rule !== undefined) rule.remaining--;
  return rule?.fault;
}

/** Returns the function that undoes this fault. */
export function addFault(caller: string, commandKey: string, fault: Fault, options: unknown): () => void {
  const { times = Infinity } = checkOptions(options, { times: aCount }, caller);
  const rule = { commandKey, fault, remaining: times };
  // `Hystrix.reset` takes the hook away, and the rules go with it.
  const inForce = hooks.faultFor === undefined ? [] : rules.filter(({ remaining }) => remaining > 0);
  rules = [...inForce, rule];
  hooks.faultFor = takeFault;
  return () => void (rule.remaining = 0);
}
