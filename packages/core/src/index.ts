/** What the other workspace packages may use: the public names, and the parts to build on. */
export * from './entries/core.js';

export { allArguments, Caching, keyFrom, type KeyMaker } from './cache/caching.js';
export { announceCachedKey, Removing } from './cache/removal.js';
export { Command, type Fallback } from './command/command.js';
export { executionTypeOf } from './command/execution-type.js';
export { Identity } from './command/identity.js';
export { exposeAs, type Invoker, plainInvoker } from './command/invoker.js';
export { type DeclaredParameters, readSignature, withError } from './command/signature.js';
export {
  aBoolean,
  aFunction,
  aName,
  type Check,
  type Checked,
  checkOptions,
  oneOf,
  refuseOption,
} from './options/check.js';
export {
  COMMAND_CHECKS,
  POLICY_CHECKS,
  type PolicyOptions,
  refineOptions,
} from './options/command-options.js';
export { describe } from './support/describe.js';
export { type AnyFunction, isObject, isThenable } from './support/functions.js';
export { didYouMean } from './support/nearest.js';
export { warnOnce } from './support/warnings.js';
