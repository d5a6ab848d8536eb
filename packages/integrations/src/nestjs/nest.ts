/** The parts of Nest 10 to 12 that this integration uses, described here so that it needs none of Nest's types. */
import { requirePeer } from '@hystrix-ts/core';

export interface Wrapper {
  readonly metatype: unknown;
  readonly instance: unknown;
  readonly isTransient: boolean;
  /** False if it, or anything that it injects, is request-scoped. Nest remembers the first answer. */
  isDependencyTreeStatic(): boolean;
  getStaticTransientInstances(): readonly ({ readonly instance: unknown } | undefined)[];
}

type Wrappers = ReadonlyMap<unknown, Wrapper>;

export interface NestModule {
  readonly providers: Wrappers;
  readonly controllers: Wrappers;
  /** Guards, interceptors, pipes and filters. */
  readonly injectables: Wrappers;
  readonly middlewares: Wrappers;
  readonly imports: ReadonlySet<NestModule>;
  readonly exports: ReadonlySet<unknown>;
}

export interface ModuleRef {
  create(type: unknown): Promise<unknown>;
  resolve(token: unknown, contextId?: object): Promise<unknown>;
  registerRequestByContextId(request: unknown, contextId: object): void;
}

export interface HttpAdapter {
  getType(): string;
  getInstance(): { readonly use?: unknown };
  use(middleware: unknown): unknown;
}

export interface NestCore {
  readonly ModulesContainer: unknown;
  readonly HttpAdapterHost: unknown;
  readonly ModuleRef: unknown;
  readonly ContextIdFactory: { getByRequest(request: object | undefined): object };
}

export const nestCore = (): NestCore => requirePeer('@nestjs/core', 'HystrixModule');
