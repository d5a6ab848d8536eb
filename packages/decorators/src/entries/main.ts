export {
  BaseCommand,
  type CircuitEvent,
  type CircuitState,
  type CommandEvent,
  type CommandOptions,
  type CommandProperties,
  type CommandSnapshot,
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
  type Settings,
  type ThreadPoolProperties,
} from '@hystrix-ts/core';
export { CacheKey, CacheRemove, CacheResult } from '../cache-decorators.js';
export { DefaultProperties, HystrixCommand } from '../command-decorators.js';
export type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCommandOptions,
} from '../types/index.js';
// With `declaration` on, `export const Guarded = HystrixCommand({ ... })` compiles only if these can be named.
export type { CheckedClassDecorator, CheckedMethodDecorator } from '../types/index.js';
export { verifyCommands } from '../verify-commands.js';
