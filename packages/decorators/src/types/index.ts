export type {
  CacheKeyDecorator,
  CacheRemoveDecorator,
  CacheResultDecorator,
  CheckedClassDecorator,
  CheckedMethodDecorator,
  DefaultPropertiesDecorator,
  HystrixCommandDecorator,
} from './decorators.js';
export type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCommandOptions,
} from './options.js';
export type * from './service.js';
