import type { IncomingMessage, ServerResponse } from 'node:http';
import { describe, requirePeer } from '@hystrix-ts/core';
import type * as PromClient from 'prom-client';
import { registerHystrixMetrics } from './register.js';

export interface MetricsPage {
  (request: IncomingMessage, response: ServerResponse): void;
  /** Stops measuring. */
  close(): void;
}

/** A handler for Prometheus to scrape, with a registry of its own. */
export function metricsPage(): MetricsPage {
  const registry = new (requirePeer<typeof PromClient>('prom-client', 'The metrics page').Registry)();
  const close = registerHystrixMetrics(registry);
  function serve(_request: IncomingMessage, response: ServerResponse): void {
    Promise.resolve(registry.metrics())
      .then((text) => response.writeHead(200, { 'Content-Type': registry.contentType }).end(text))
      .catch((error: unknown) => response.destroy(new Error(`No metrics: ${describe(error)}`)));
  }
  return Object.assign(serve, { close });
}
