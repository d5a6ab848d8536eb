import 'reflect-metadata';
import { HystrixDefinitionException } from '@hystrix-ts/core';
import { Lifecycle } from './lifecycle.js';
import { nestCore, type NestModule } from './nest.js';
import {
  checkModuleOptions,
  type HystrixModuleAsyncOptions,
  type HystrixModuleOptions,
  optionsSource,
} from './options.js';

/** Fits Nest's `DynamicModule`. */
interface DynamicModule {
  module: typeof HystrixModule;
  global: boolean;
}

const OPTIONS = Symbol('HystrixModuleOptions');

function dynamicModule(imports: unknown[], optionProviders: object[]): DynamicModule {
  const nest = nestCore();
  const lifecycle = {
    provide: Lifecycle,
    inject: [OPTIONS, nest.HttpAdapterHost, nest.ModulesContainer],
    useFactory: (options: HystrixModuleOptions, host: object, modules: ReadonlyMap<string, NestModule>) =>
      new Lifecycle(options, host, { nest, modules: [...modules.values()] }),
  };
  const parts = { imports, providers: [...optionProviders, lifecycle] };
  return { module: HystrixModule, global: true, ...parts };
}

/**
 * Import it once, in the root module. It gives each HTTP request a request context, resolves `fallback` classes
 * through Nest, and stops the start-up on a definition error.
 */
export class HystrixModule {
  static forRoot(options?: HystrixModuleOptions): DynamicModule {
    const useValue = checkModuleOptions(options, 'HystrixModule.forRoot');
    return dynamicModule([], [{ provide: OPTIONS, useValue }]);
  }

  static forRootAsync(options: HystrixModuleAsyncOptions): DynamicModule {
    const { imports, providers } = optionsSource(options, OPTIONS);
    return dynamicModule(imports, providers);
  }

  readonly #lifecycle: Lifecycle;

  /** Nest calls this. */
  constructor(lifecycle: unknown) {
    if (!(lifecycle instanceof Lifecycle))
      throw new HystrixDefinitionException('Import HystrixModule.forRoot(), not HystrixModule itself.');
    this.#lifecycle = lifecycle;
  }

  /** Nest calls this in an HTTP application, after the middleware of `main.ts` and before any `onModuleInit`. */
  protected configure(): Promise<void> {
    this.#lifecycle.openContexts();
    return this.#lifecycle.verify();
  }

  /** The only check of an application without HTTP, and the first to see middleware classes. */
  protected onModuleInit(): Promise<void> {
    return this.#lifecycle.verify();
  }
}

// What `@Optional() @Inject(Lifecycle)` on the constructor's parameter would record.
Reflect.defineMetadata('design:paramtypes', [Lifecycle], HystrixModule);
Reflect.defineMetadata('optional:paramtypes', [0], HystrixModule);
