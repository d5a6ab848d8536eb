import { isDeepStrictEqual } from 'node:util';
import type { Watcher } from '@hystrix-ts/config';
import { aName, registry, requirePeer } from '@hystrix-ts/core';
import { type GivenAddress, readAddresses } from '../loading/addresses.js';
import type { Files } from '../loading/files.js';
import { Connections } from '../proxy/connections.js';
import { GatewayServer } from '../server/gateway-server.js';
import { BucketStore } from './bucket-store.js';
import { followFiles, readAgain } from './follow-files.js';
import { listenOn } from './listen.js';
import { Listeners } from './listeners.js';
import type { Management } from './management.js';
import { aGrace, aPort, type CheckedOptions, checkGatewayOptions } from './option-checks.js';
import type { Gateway, GatewayOptions, RouteSummary } from './options.js';
import { makePlan, type Plan } from './plan.js';

/** The gateway's life: it is checked when it is made, and touches the network and the engine only from `listen`. */
export class AssembledGateway implements Gateway {
  private readonly options: CheckedOptions;
  private readonly listeners: Listeners;
  private readonly connections = new Connections();
  private readonly buckets: BucketStore;
  private readonly server: GatewayServer;
  private plan: Plan;
  /** Each layer's owner in the engine. */
  private readonly owners: object[] = [];
  private given: GivenAddress = {};
  private starting: Promise<string> | undefined = undefined;
  private closing: Promise<void> | undefined = undefined;
  private management: Management | undefined = undefined;
  private watcher: Watcher | undefined = undefined;

  constructor(options: GatewayOptions<string, string>) {
    this.options = checkGatewayOptions(options);
    this.listeners = new Listeners(this.options);
    this.buckets = new BucketStore(this.listeners.error);
    this.plan = this.planFor(undefined);
    this.server = new GatewayServer(this.plan.handle, this.listeners.error);
  }

  get routes(): readonly RouteSummary[] {
    return this.plan.routes;
  }

  get managementUrl(): string | undefined {
    return this.management?.url;
  }

  /** Where rate limits are kept, in words and without a password; `undefined` if no route has one. */
  get rateLimitStore(): string | undefined {
    const { limitsRates, redis } = this.plan;
    if (redis === undefined) return limitsRates ? "this process's memory" : undefined;
    const { protocol, host, pathname } = new URL(redis);
    return `Redis at ${protocol}//${host}${pathname.replace(/^\/$/, '')}`;
  }

  /** Finds what would stop `listen`, short of trying. */
  checkStart(given: GivenAddress): void {
    readAddresses(this.plan.files.root, given, this.options.management);
    if (this.plan.redis !== undefined) requirePeer('redis', 'RequestRateLimiter with Redis');
  }

  async listen(port?: number, host?: string): Promise<string> {
    if (this.closing !== undefined) throw new Error('The gateway is closed. Create another.');
    if (this.starting !== undefined) throw new Error('The gateway is already listening.');
    this.given = {
      port: port === undefined ? port : aPort(port, 'the port', 'listen'),
      host: host === undefined ? host : aName(host, 'the host', 'listen'),
    };
    try {
      return await (this.starting = this.start());
    } catch (error) {
      this.starting = undefined;
      throw error;
    }
  }

  reload(): void {
    if (this.closing === undefined) this.take(readAgain(this.options.files, this.plan.files));
  }

  async close(grace?: number): Promise<void> {
    const milliseconds = grace === undefined ? this.plan.grace : aGrace(grace, 'the grace', 'close')!;
    // A second call may shorten the wait.
    if (this.closing !== undefined) void this.server.drain(milliseconds);
    return (this.closing ??= this.stop(milliseconds));
  }

  private warn(key: string, message: string): void {
    this.listeners.warning({ key, file: this.plan.files.root.place.file, line: undefined, message });
  }

  private planFor(files: Files | undefined): Plan {
    const lasting = {
      extensions: this.options.extensions,
      connections: this.connections,
      buckets: this.buckets,
    };
    return makePlan(this.options, lasting, this.listeners.warnings, files);
  }

  private take(files: Files): void {
    const plan = this.planFor(files);
    if (this.starting !== undefined) {
      const [before, after] = [this.plan, plan].map((each) =>
        readAddresses(each.files.root, this.given, this.options.management),
      );
      this.enforce(plan);
      if (!isDeepStrictEqual(before, after))
        this.warn('server.port', 'A new port or address needs a restart.');
    }
    this.plan = plan;
    this.listeners.reloaded();
  }

  /** Only its first step can throw, and all happens in one tick, so no request sees half of a change. */
  private enforce({ redis, layers, handle }: Plan): void {
    this.buckets.use(redis);
    // Strongest first, so that a weaker layer's value is never in force in between.
    for (let index = layers.length - 1; index >= 0; index--)
      registry.setLayer((this.owners[index] ??= {}), layers[index]);
    this.server.handle = handle;
  }

  private async start(): Promise<string> {
    const { gateway, management } = readAddresses(this.plan.files.root, this.given, this.options.management);
    try {
      this.enforce(this.plan);
      if (management !== undefined) {
        const { serveManagement } = await import('./management.js');
        const warn = (message: string): void => this.warn('management.server.port', message);
        this.management = await serveManagement(management, () => this.closing !== undefined, warn);
      }
      const url = await listenOn(this.server.http, gateway);
      this.server.http.on('error', this.listeners.error);
      if (this.options.watch !== false && this.options.files.paths.length > 0) this.watch();
      return url;
    } catch (error) {
      await this.withdraw();
      throw error;
    }
  }

  private watch(): void {
    this.watcher = followFiles(this.options.files, {
      current: () => this.plan.files,
      take: (files) => this.closing ?? this.take(files),
      fail: this.listeners.error,
    });
  }

  private async stop(grace: number): Promise<void> {
    await this.starting?.catch(() => {});
    this.watcher?.close();
    await this.server.drain(grace);
    await Promise.all([this.withdraw(), this.connections.close()]);
  }

  private async withdraw(): Promise<void> {
    const { management } = this;
    this.management = undefined;
    this.buckets.use(undefined);
    for (const owner of this.owners.splice(0)) registry.setLayer(owner, undefined);
    await management?.close();
  }
}

/** Reads and checks the routes, and throws an error that names every mistake. Nothing runs until `listen`. */
export function createGateway<Predicates extends string = never, Filters extends string = never>(
  options: GatewayOptions<Predicates, Filters>,
): Gateway {
  return new AssembledGateway(options as GatewayOptions<string, string>);
}
