import type { Identity } from '../command/identity.js';
import { refuseOption } from '../options/check.js';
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

let rules: Rule[] = [];

function takeFault({ names }: Identity): Fault | undefined {
  const rule = rules.find(({ commandKey, remaining }) => remaining > 0 && names.includes(commandKey));
  if (rule !== undefined) rule.remaining--;
  return rule?.fault;
}

/** Rules apply in the order in which they were made. Returns the function that undoes this one. */
export function addFault(
  caller: string,
  commandKey: string,
  fault: Fault,
  { times = Infinity }: FaultOptions = {},
): () => void {
  if (times !== Infinity && !(Number.isInteger(times) && times > 0))
    refuseOption(times, 'times', caller, 'a whole number above 0');
  // `Hystrix.reset` takes the hook away, and the rules go with it.
  if (hooks.faultFor === undefined) rules = [];
  hooks.faultFor = takeFault;
  const rule = { commandKey, fault, remaining: times };
  rules.push(rule);
  return () => void (rule.remaining = 0);
}
