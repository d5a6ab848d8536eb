import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { below } from '../chance.js';
import type { Upstream } from './upstream.js';

/** Each is a route's id, its path and the name of its circuit. */
export const CIRCUITS = ['guarded', 'spared', 'balanced'] as const;
export const TROUBLED_ROUTES = [...CIRCUITS, 'bare', 'retried'] as const;
export const HEALTHY_TIMEOUT_MS = 2000;

function routesTo(healthy: Upstream, troubled: readonly Upstream[], edition: number): string {
  const anyTroubled = (): string => troubled[below(troubled.length)]!.url;
  const retry = '{ name: Retry, args: { retries: 2, methods: [GET, POST], backoff.firstBackoff: 2ms } }';
  const fallingBack = `{ name: CircuitBreaker, args: { fallbackUri: 'forward:/spare', statusCodes: 503 } }`;
  return `
spring.cloud.discovery.client.simple.instances.shop: [${troubled.map(({ url }) => `{ uri: '${url}' }`).join()}]
spring.cloud.gateway:
  httpclient.pool.max-idle-time: 200ms
  default-filters: ['AddResponseHeader=X-Edition, ${edition}']
  routes:
    - { id: healthy, uri: '${healthy.url}', predicates: [Path=/healthy], filters: [Hystrix] }
    - { id: spare, uri: '${healthy.url}', predicates: [Path=/spare], filters: [FallbackHeaders] }
    - { id: guarded, uri: '${anyTroubled()}', predicates: [Path=/guarded], filters: [Hystrix] }
    - { id: spared, uri: '${anyTroubled()}', predicates: [Path=/spared], filters: [${fallingBack}] }
    - { id: balanced, uri: 'lb://shop', predicates: [Path=/balanced], filters: [${fallingBack}, ${retry}] }
    - { id: bare, uri: '${anyTroubled()}', predicates: [Path=/bare], metadata: { response-timeout: 150 } }
    - id: retried
      uri: lb://shop
      predicates: [Path=/retried]
      filters: [${retry}]
      metadata: { response-timeout: 150 }
hystrix.command:
  default:
    execution.isolation.thread.timeoutInMilliseconds: ${100 + below(100)}
    execution.isolation.semaphore.maxConcurrentRequests: ${5 + below(20)}
    circuitBreaker: { sleepWindowInMilliseconds: 50, errorThresholdPercentage: 30 }
  guarded:
    execution.isolation.semaphore.maxConcurrentRequests: ${1 + below(3)}
  healthy:
    execution.isolation.thread.timeoutInMilliseconds: ${HEALTHY_TIMEOUT_MS}
    execution.isolation.semaphore.maxConcurrentRequests: 1000
`;
}

/** The gateway's file, each edition of which moves routes and changes limits. */
export class RoutesFile {
  private readonly folder = mkdtempSync(join(tmpdir(), 'hystrix-soak-'));
  readonly path = join(this.folder, 'application.yml');
  private edition = 0;

  constructor(
    private readonly healthy: Upstream,
    private readonly troubled: readonly Upstream[],
  ) {
    this.rewrite();
    process.once('exit', () => rmSync(this.folder, { recursive: true, force: true }));
  }

  /** Every fifth edition has a mistake, and must leave the old routes in force. */
  rewrite(): void {
    const text = routesTo(this.healthy, this.troubled, ++this.edition);
    writeFileSync(`${this.path}.new`, this.edition % 5 === 0 ? text.replace('Path=', 'Pth=') : text);
    renameSync(`${this.path}.new`, this.path);
  }
}
