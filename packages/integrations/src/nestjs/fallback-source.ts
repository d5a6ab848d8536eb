import type { Class } from '@hystrix-ts/decorators';
import { currentRequest } from '../http/exchange-context.js';
import { unresolvedFallback } from '../startup/findings.js';
import type { ModuleRef, NestCore, NestModule, Wrapper } from './nest.js';

export interface Application {
  readonly nest: NestCore;
  readonly modules: readonly NestModule[];
}

/** The tokens that Nest would inject into a class, from its constructor's types and its `@Inject`s. */
function injectedTokens(type: Class): unknown[] {
  const read = <Item>(key: string): Item[] => (Reflect.getMetadata(key, type) ?? []) as Item[];
  const tokens = [...read('design:paramtypes')];
  for (const { index, param } of read<{ index: number; param: unknown }>('self:paramtypes'))
    tokens[index] = param;
  return [...tokens, ...read<{ type: unknown }>('self:properties_metadata').map((property) => property.type)];
}

/** Supplies the object of a service's `fallback` class, as seen from the module that holds the service. */
export class FallbackSource {
  private shared: unknown;

  constructor(
    private readonly service: Class,
    private readonly fallback: Class,
    private readonly home: NestModule,
    private readonly application: Application,
  ) {}

  /** Gives a promise only for a request-scoped fallback, or before `prepare` has made one that Nest did not. */
  readonly provide = (): unknown => {
    if (this.shared !== undefined) return this.shared;
    const found = this.find(this.fallback);
    if (found === undefined) return this.createUnlisted();
    const { module, wrapper } = found;
    if (!wrapper.isDependencyTreeStatic()) return this.resolveForRequest(module);
    return wrapper.isTransient ? this.refOf(module).resolve(this.fallback) : wrapper.instance;
  };

  /** Makes the fallback now, so that what it lacks shows at start-up and not in an outage. */
  async prepare(): Promise<void> {
    if (this.isPerRequest(this.fallback)) return;
    try {
      this.shared = await this.provide();
    } catch (cause) {
      const cure = 'Add it to the providers of a module that can supply what it injects.';
      throw unresolvedFallback(this.service, this.fallback, cause, cure);
    }
  }

  /** The nearest provider: the service's module's own, one that it imports, or else any module's. */
  private find(token: unknown): { module: NestModule; wrapper: Wrapper } | undefined {
    const exporters = [...this.home.imports].filter(({ exports }) => exports.has(token));
    const module = [this.home, ...exporters, ...this.application.modules].find(({ providers }) =>
      providers.has(token),
    );
    return module && { module, wrapper: module.providers.get(token)! };
  }

  private isPerRequest(token: unknown): boolean {
    return this.find(token)?.wrapper.isDependencyTreeStatic() === false;
  }

  private refOf(module: NestModule): ModuleRef {
    return module.providers.get(this.application.nest.ModuleRef)!.instance as ModuleRef;
  }

  private async createUnlisted(): Promise<unknown> {
    // Before version 12, Nest would wait for such a dependency for ever.
    if (injectedTokens(this.fallback).some((token) => this.isPerRequest(token)))
      throw new Error('It injects a request-scoped provider.');
    return this.refOf(this.home).create(this.fallback);
  }

  private resolveForRequest(module: NestModule): Promise<unknown> {
    const { ContextIdFactory } = this.application.nest;
    const request = currentRequest();
    const contextId = ContextIdFactory.getByRequest(request);
    // Nest has an id for a request only if its route is request-scoped; otherwise each asking makes a new one.
    const isNew = contextId !== ContextIdFactory.getByRequest(request);
    if (isNew) this.refOf(module).registerRequestByContextId(request, contextId);
    return this.refOf(module).resolve(this.fallback, contextId);
  }
}
