/** The names that users see, from `hystrix-ts/core` and from the main entry. */
export { HystrixRequestCache } from '../cache/removal.js';
export { defineCollapser, type DefineCollapserOptions } from '../api/define-collapser.js';
export type { CollapserOptions } from '../collapser/options.js';
export type { RetryOptions } from '../options/retry-options.js';
export type { CircuitState } from '../circuit/circuit.js';
export type { ExecutionType } from '../command/execution-type.js';
export { HystrixRequestContext, type RequestLogEntry } from '../context/request-context.js';
export {
  type FailureType,
  HystrixBadRequestException,
  HystrixDefinitionException,
  HystrixRuntimeException,
} from '../exceptions.js';
export type { HystrixEvent } from '../metrics/events.js';
export type { CommandOptions } from '../options/command-options.js';
export type { Settings } from '../properties/configuration.js';
export {
  type CollapserProperties,
  type CommandProperties,
  HystrixProperty,
  type ThreadPoolProperties,
} from '../properties/declared.js';
export { JAVA_DEFAULTS } from '../properties/table.js';
export type { CircuitEvent, CommandEvent } from '../registry/listeners.js';
export { BaseCommand } from '../api/base-command.js';
export { defineCommand, type DefineCommandOptions } from '../api/define-command.js';
export { type CommandSnapshot, Hystrix } from '../api/hystrix.js';
