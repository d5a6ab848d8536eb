export type {
  CacheKeyDecorator,
  CacheRemoveDecorator,
  CacheResultDecorator,
  CheckedClassDecorator,
  CheckedMethodDecorator,
  DefaultPropertiesDecorator,
  HystrixCollapserDecorator,
  HystrixCommandDecorator,
  HystrixServiceDecorator,
} from './decorators.js';
export type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCollapserOptions,
  HystrixCommandOptions,
} from './options.js';
export type { HystrixOptions, HystrixServiceOptions, Known, Mirror } from './service.js';
