export { HystrixModule } from '../nestjs/hystrix-module.js';
export type {
  HystrixModuleAsyncOptions,
  HystrixModuleOptions,
  HystrixOptionsFactory,
} from '../nestjs/options.js';
