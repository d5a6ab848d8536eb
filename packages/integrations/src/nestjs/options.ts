import {
  aBoolean,
  aFunction,
  type Check,
  checkOptions,
  HystrixDefinitionException,
  refuseOption,
  type Settings,
} from '@hystrix-ts/core';

export interface HystrixModuleOptions {
  /** Flat `hystrix.*` keys, as for `Hystrix.configure`. */
  properties?: Settings;
  /** Whether each HTTP request gets a request context. The default is `true`. */
  requestContext?: boolean;
}

type Eventually<Value> = Value | Promise<Value>;

export interface HystrixOptionsFactory {
  createHystrixOptions(): Eventually<HystrixModuleOptions>;
}

/** Takes one of `useFactory`, `useClass` and `useExisting`. */
export interface HystrixModuleAsyncOptions {
  imports?: readonly unknown[];
  inject?: readonly unknown[];
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- `inject` decides the arguments' types.
  useFactory?: (...injected: any[]) => Eventually<HystrixModuleOptions>;
  useClass?: new (...args: never[]) => HystrixOptionsFactory;
  useExisting?: abstract new (...args: never[]) => HystrixOptionsFactory;
}

const anObject: Check<Settings> = (written, option, owner) =>
  typeof written === 'object' && written !== null && !Array.isArray(written)
    ? (written as Settings)
    : refuseOption(written, option, owner, 'an object');

const aList: Check<unknown[]> = (written, option, owner) =>
  Array.isArray(written) ? written : refuseOption(written, option, owner, 'an array');

export function checkModuleOptions(written: unknown, owner: string): HystrixModuleOptions {
  return checkOptions(written, { properties: anObject, requestContext: aBoolean }, owner);
}

/** The imports and providers that supply the module's options under `token`. */
export function optionsSource(written: unknown, token: symbol): { imports: unknown[]; providers: object[] } {
  const owner = 'HystrixModule.forRootAsync';
  const checks = {
    imports: aList,
    inject: aList,
    useFactory: aFunction,
    useClass: aFunction,
    useExisting: aFunction,
  };
  const {
    imports = [],
    inject = [],
    useFactory,
    useClass,
    useExisting,
  } = checkOptions(written, checks, owner);
  if ([useFactory, useClass, useExisting].filter(Boolean).length !== 1)
    throw new HystrixDefinitionException(
      `${owner} takes exactly one of useFactory, useClass and useExisting.`,
    );

  const make =
    useFactory ?? ((factory: unknown) => (factory as HystrixOptionsFactory).createHystrixOptions());
  const provider = {
    provide: token,
    inject: useFactory === undefined ? [useClass ?? useExisting] : inject,
    useFactory: async (...injected: unknown[]) => checkModuleOptions(await make(...injected), owner),
  };
  return { imports, providers: useClass === undefined ? [provider] : [useClass, provider] };
}
