export {
  BaseCommand,
  type CircuitEvent,
  type CircuitState,
  type CommandEvent,
  type CommandOptions,
  type CommandProperties,
  type CommandSnapshot,
  type CollapserOptions,
  type CollapserProperties,
  defineCollapser,
  type DefineCollapserOptions,
  defineCommand,
  type DefineCommandOptions,
  type ExecutionType,
  type FailureType,
  Hystrix,
  HystrixBadRequestException,
  HystrixDefinitionException,
  type HystrixEvent,
  HystrixProperty,
  HystrixRequestCache,
  HystrixRequestContext,
  HystrixRuntimeException,
  JAVA_DEFAULTS,
  type RequestLogEntry,
  type RetryOptions,
  type Settings,
  type ThreadPoolProperties,
} from '@hystrix-ts/core';
export { CacheKey, CacheRemove, CacheResult } from '../cache-decorators.js';
export { DefaultProperties, HystrixCollapser, HystrixCommand } from '../command-decorators.js';
export { hystrix } from '../service/hystrix.js';
export { HystrixService } from '../service/hystrix-service.js';
export type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCollapserOptions,
  HystrixCommandOptions,
  HystrixOptions,
  HystrixServiceOptions,
} from '../types/index.js';
// With `declaration` on, `export const Guarded = HystrixCommand({ ... })` compiles only if these can be named.
export type { CheckedClassDecorator, CheckedMethodDecorator } from '../types/index.js';
export { verifyCommands } from '../verify-commands.js';
