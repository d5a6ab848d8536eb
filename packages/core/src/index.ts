/** What the other workspace packages may use: the public names, and the parts to build on. */
export * from './entries/core.js';

export { DEFINE_COLLAPSER_CHECKS } from './api/define-collapser.js';
export { DEFINE_COMMAND_CHECKS } from './api/define-command.js';
export { RequestContext } from './context/request-context.js';
export { allArguments, Caching, keyFrom, type KeyMaker } from './cache/caching.js';
export { announceCachedKey, Removing } from './cache/removal.js';
export { Collapser } from './collapser/collapser.js';
export { Command } from './command/command.js';
export { type Fallback, NO_FALLBACK } from './command/fallback.js';
export { EXECUTION_TYPES, executionTypeOf } from './command/execution-type.js';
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
export { COMMAND_CHECKS, type PolicyOptions, refineOptions } from './options/command-options.js';
export * from './options/decorator-options.js';
export { isObservable, keepWhole, type ObservableClass, observableClassOf } from './streams/kinds.js';
export { FACTS, factsOf, writtenName } from './support/class-facts.js';
export { describe } from './support/describe.js';
export { type AnyFunction, isObject, isThenable } from './support/functions.js';
export { didYouMean, didYouMeanIfClose } from './support/nearest.js';
export { requirePeer } from './support/peers.js';
export { ALIASES, PROPERTIES, type PropertyKind, type PropertyValue } from './properties/table.js';
export { warnOnce } from './support/warnings.js';
export { formatKey, nearestKey, parseKey } from './properties/configuration-key.js';
export { parseSettings } from './properties/configuration.js';
export { isLoose, type Layer, type SettingSource, variableForm } from './properties/layer.js';
export { registry } from './registry/registry.js';
export { parseProperties } from './properties/declared.js';
export { canonicalName } from './properties/names.js';
export { TIMEOUT_PROPERTY } from './properties/table.js';
export { type Pool, PoolCount } from './bulkhead/pool.js';
export { CollapserCount, type CollapserState } from './collapser/collapser-state.js';
export type { CommandState } from './command/command-state.js';
export { Event, EVENT_NAMES, eventNames, hasEvent } from './metrics/events.js';
export { now } from './time/clock.js';
export { outsideCallers } from './time/ticks.js';
export type { CallRecord } from './call/call-record.js';
export { hooks } from './registry/hooks.js';
export { circuitChanges, resets } from './registry/listeners.js';
export type { BatchWatch, CallEnd, CallWatch, Watcher } from './registry/watcher.js';
