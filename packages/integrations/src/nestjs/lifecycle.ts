import { Hystrix } from '@hystrix-ts/core';
import { hystrixContext } from '../http/express.js';
import { addContextHooks, type FastifyHooks } from '../http/fastify.js';
import type { Application } from './fallback-source.js';
import type { HttpAdapter } from './nest.js';
import type { HystrixModuleOptions } from './options.js';
import { Services } from './services.js';

/** What the module does as one application starts. */
export class Lifecycle {
  private readonly services: Services;

  constructor(
    private readonly options: HystrixModuleOptions,
    private readonly host: { readonly httpAdapter?: HttpAdapter | null },
    application: Application,
  ) {
    if (options.properties !== undefined) Hystrix.configure(options.properties);
    this.services = new Services(application);
    // Now, to come before whatever `main.ts` adds. A testing module has no adapter yet.
    this.openContexts();
  }

  /** Bypasses Nest's middleware consumer, whose paths depend on the version, the adapter and the global prefix. */
  openContexts(): void {
    const adapter = this.host.httpAdapter;
    if (adapter == null || this.options.requestContext === false) return;
    const server = adapter.getInstance();
    const isFastify = adapter.getType() === 'fastify';
    // Under Fastify, middleware runs before any hook of ours, unless the application has switched middleware off.
    if (!isFastify || typeof server.use === 'function') adapter.use(hystrixContext);
    if (isFastify) addContextHooks(server as FastifyHooks);
  }

  verify(): Promise<void> {
    return this.services.verify();
  }
}
