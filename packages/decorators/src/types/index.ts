export type {
  CacheKeyDecorator,
  CacheRemoveDecorator,
  CacheResultDecorator,
  DefaultPropertiesDecorator,
  HystrixCommandDecorator,
} from './decorators.js';
export type {
  CacheRemoveOptions,
  CacheResultOptions,
  DefaultPropertiesOptions,
  HystrixCommandOptions,
} from './options.js';
