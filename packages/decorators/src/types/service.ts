import type { AnyFunction, CollapserOptions } from '@hystrix-ts/core';
import type { DefaultPropertiesOptions } from './options.js';

export interface HystrixServiceOptions extends DefaultPropertiesOptions {
  fallback?: object | undefined;
  fallbackFactory?: ((error: unknown) => object) | undefined;
  cacheKeys?: Record<string, AnyFunction> | undefined;
}
export type HystrixOptions<_Target> = HystrixServiceOptions;
export interface HystrixCollapserOptions extends CollapserOptions {
  batchMethod: string;
}
export type HystrixServiceDecorator = AnyFunction;
export type HystrixCollapserDecorator = AnyFunction;
