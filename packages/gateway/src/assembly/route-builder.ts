import { HystrixConfigException } from '@hystrix-ts/config';
import { describe } from '@hystrix-ts/core';
import { buildFilter, buildPredicate } from '../catalogue/build.js';
import type { BuildContext } from '../catalogue/context.js';
import { filterFrom } from '../catalogue/custom.js';
import { DefinitionError } from '../catalogue/definition-error.js';
import { looseName } from '../catalogue/notation.js';
import type { GatewayDefinition } from '../loading/definition.js';
import type { Destination } from '../loading/destination.js';
import { INSTANCES } from '../loading/instances.js';
import type { Findings } from '../loading/findings.js';
import type { RouteDefinition } from '../loading/routes.js';
import type { Setting } from '../loading/setting.js';
import type { Step } from '../loading/steps.js';
import type { Connections } from '../proxy/connections.js';
import { forwardedMarker } from '../proxy/forwarded.js';
import { HopByHop } from '../proxy/hop-by-hop.js';
import type { Discovery } from '../proxy/load-balancer.js';
import type { ProxySettings } from '../proxy/proxy.js';
import type { TokenBuckets } from '../resilience/token-buckets.js';
import { chain, type Filter, onRequest, type Route } from '../routing/route.js';
import { discoveryOf, lastHandler } from './last-handler.js';
import type { GatewayExtensions, RouteSummary } from './options.js';
import { describeStep } from './summary.js';

/** What outlasts a reload. */
export interface Lasting {
  readonly extensions: GatewayExtensions;
  readonly connections: Connections;
  readonly buckets: TokenBuckets;
}

export interface BuiltRoute extends Route {
  readonly definition: RouteDefinition;
  readonly summary: RouteSummary;
}

interface Ordered {
  readonly order: number;
}

const byOrder = (a: Ordered, b: Ordered): number => (a.order === b.order ? 0 : a.order - b.order);
const numbered = (steps: readonly Step[]): (Step & Ordered)[] =>
  steps.map((step, at) => ({ ...step, order: at + 1 }));

/** Builds the routes of one reading. Building connects to nothing and leaves the engine as it is. */
export class RouteBuilder {
  readonly shared = new Map<unknown, unknown>();
  limitsRates = false;
  private readonly discovery: Discovery;
  private readonly globalFilters: readonly (Ordered & { filter: Filter })[];
  private readonly forEveryRoute: Pick<ProxySettings, 'hopByHop' | 'markForwarded'>;

  constructor(
    private readonly gateway: GatewayDefinition,
    private readonly lasting: Lasting,
  ) {
    const { discovery, globalFilters = [] } = lasting.extensions;
    const { hopByHop, forwarded } = gateway.proxying;
    this.discovery = discoveryOf(gateway, discovery);
    this.globalFilters = globalFilters.map((global) =>
      typeof global === 'function'
        ? { order: 0, filter: filterFrom(global) }
        : { order: global.order, filter: filterFrom((exchange, next) => global.filter(exchange, next)) },
    );
    this.forEveryRoute = { hopByHop: new HopByHop(hopByHop), markForwarded: forwardedMarker(forwarded) };
  }

  /** `undefined` if it has no destination. It is fit for use only if `findings` gains no error. */
  build(definition: RouteDefinition, findings: Findings): BuiltRoute | undefined {
    const { id, order, destination } = definition;
    const make = <Made>(step: Step, build: (written: never, context: BuildContext) => Made): Made[] => {
      const made = findings.attempt(() => this.buildStep(step, build, definition, findings));
      return made === undefined ? [] : [made];
    };
    // As in Spring, the two lists interleave by position.
    const steps = [...numbered(this.gateway.defaultFilters), ...numbered(definition.filters)].sort(byOrder);
    const predicates = definition.predicates.flatMap((step) => make(step, buildPredicate));
    const own = steps.flatMap((step) =>
      make(step, buildFilter).map((filter) => ({ order: step.order, filter })),
    );
    if (destination === undefined) return undefined;

    this.warnOf(destination, definition, findings);
    const filters = [...this.globalFilters, ...this.pathFilterOf(destination), ...own].sort(byOrder);
    return {
      id,
      predicates,
      handle: chain(
        filters.map(({ filter }) => filter),
        lastHandler(destination, this.proxySettingsOf(definition), this.discovery),
      ),
      definition,
      summary: {
        id,
        uri: destination.label,
        order,
        predicates: definition.predicates.map(describeStep),
        filters: steps.map(describeStep),
      },
    };
  }

  private buildStep<Made>(
    { definition: written, setting }: Step,
    build: (written: never, context: BuildContext) => Made,
    route: RouteDefinition,
    findings: Findings,
  ): Made {
    // A default filter's fault is told once, not for each route.
    const subject = setting.key.startsWith(route.setting.key)
      ? `Route ${describe(route.id)}`
      : 'Default filters';
    const whereIs = (argument: string | undefined): Setting =>
      (argument === undefined ? undefined : setting.at(`args.${argument}`)) ?? setting;
    try {
      return build(written as never, {
        routeId: route.id,
        supplied: this.lasting.extensions,
        shared: this.shared,
        setting: (key) => {
          const value = this.gateway.sections.at(key)?.value() ?? '';
          return value === '' ? undefined : String(value);
        },
        warn: (message, argument) => findings.warn(whereIs(argument), `${subject}: ${message}`),
        tokenBuckets: () => {
          this.limitsRates = true;
          return this.lasting.buckets;
        },
      });
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
      throw new HystrixConfigException(`${subject}: ${error.message}`, whereIs(error.argument).place);
    }
  }

  /** Spring sets a forward's path before the route's filters, which may then change it. */
  private pathFilterOf(destination: Destination): (Ordered & { filter: Filter })[] {
    if (destination.kind !== 'forward') return [];
    return [{ order: 0, filter: onRequest(({ request }) => void (request.path = destination.path)) }];
  }

  private proxySettingsOf(route: RouteDefinition): ProxySettings {
    const { connection, responseTimeout } = this.gateway.proxying;
    const connectTimeout = route.connectTimeout || connection.connectTimeout;
    return {
      ...this.forEveryRoute,
      dispatcher: this.lasting.connections.dispatcherFor({ ...connection, connectTimeout }),
      responseTimeout: (route.responseTimeout ?? responseTimeout) || undefined,
    };
  }

  private warnOf(destination: Destination, { id, setting }: RouteDefinition, findings: Findings): void {
    const warn = (message: string): void =>
      findings.warn(setting.at('uri')!, `Route ${describe(id)}: ${message}`);
    if (destination.kind === 'origin' && destination.ignored !== undefined) warn(destination.ignored);
    if (destination.kind !== 'service' || this.lasting.extensions.discovery !== undefined) return;
    if (this.gateway.instances.get(looseName(destination.service))?.length) return;
    warn(
      `${describe(destination.service)} has no instance. List some under '${INSTANCES}', or supply a discovery.`,
    );
  }
}
