import { AsyncResource } from 'node:async_hooks';
import { Identity } from '../command/identity.js';
import type { Invoker } from '../command/invoker.js';
import { currentContext, hasOutlivedContext, withoutContext } from '../context/request-context.js';
import type { Checked } from '../options/check.js';
import { registry } from '../registry/registry.js';
import { isObservable, type ObservableClass } from '../streams/kinds.js';
import { installedObservableClass, observableOf } from '../streams/observable-shape.js';
import { Lifetime, pour } from '../streams/source.js';
import { warnOnce } from '../support/warnings.js';
import { now } from '../time/clock.js';
import { afterPromiseJobs, outsideCallers } from '../time/ticks.js';
import { Batch } from './batch.js';
import { CollapserCount, CollapserState } from './collapser-state.js';
import type { COLLAPSER_CHECKS } from './options.js';

export interface CollapserDefinition {
  readonly name: string;
  readonly className: string | undefined;
  readonly options: Checked<typeof COLLAPSER_CHECKS>;
  readonly load: (instance: unknown, keys: unknown[]) => unknown;
  readonly observableClass?: ObservableClass | undefined;
}

interface OpenBatch {
  readonly batch: Batch;
  readonly send: () => void;
}

/** A batch method may give its rows as an Observable's last value, as an HTTP client does. */
function lastValueOf(rows: unknown): unknown {
  if (!isObservable(rows)) return rows;
  return new Promise((resolve, reject) => {
    let last: unknown;
    pour(
      rows,
      { next: (value) => void (last = value), complete: () => resolve(last), error: reject },
      new Lifetime(),
    );
  });
}

/** Gathers calls for one key each into calls for many. */
export class Collapser implements Invoker {
  readonly identity: Identity;
  private readonly isGlobal: boolean;
  private readonly observableClass: ObservableClass | undefined;
  /** By request, then by instance, and only until they are sent. */
  private readonly open = new Map<object, Map<unknown, OpenBatch>>();
  private state!: CollapserState;
  private version = -1;
  private generation = -1;

  constructor(private readonly definition: CollapserDefinition) {
    const { name, className, options, observableClass } = definition;
    this.identity = new Identity(name, className, options.collapserKey);
    this.isGlobal = options.scope === 'GLOBAL';
    this.observableClass =
      options.executionType === 'OBSERVABLE'
        ? (observableClass ?? installedObservableClass(this.identity.label))
        : undefined;
  }

  get usesCache(): boolean {
    return this.prepare().values['requestCache.enabled'];
  }

  noteCacheHit(): void {
    this.state.counts.add(CollapserCount.ResponsesFromCache, now());
  }

  invoke(instance: unknown, args: unknown[]): unknown {
    const key = args[0];
    if (this.observableClass === undefined) return this.add(instance, key);
    return observableOf(
      (sink, lifetime) => pour(this.add(instance, key), sink, lifetime),
      this.observableClass,
    );
  }

  prepare(): CollapserState {
    if (this.version === registry.version) return this.state;
    if (this.generation !== registry.generation) {
      this.generation = registry.generation;
      this.state = registry.collapsers.stateFor(
        this.identity,
        () => new CollapserState(this.identity, registry.configuration),
      );
    }
    this.version = registry.version;
    this.state.declare(this.definition.options.collapserProperties);
    return this.state;
  }

  private add(instance: unknown, key: unknown): Promise<unknown> {
    const { values } = this.prepare();
    const scope = this.isGlobal ? this : currentContext();
    if (scope === undefined) return this.sendAlone(instance, key);
    const { batch, send } = this.open.get(scope)?.get(instance) ?? this.begin(scope, instance);
    const row = batch.add(key);
    if (batch.size >= values.maxRequestsInBatch) send();
    return row;
  }

  private begin(scope: object, instance: unknown): OpenBatch {
    const batch = new Batch(this.identity.label);
    const byInstance = this.open.get(scope) ?? new Map<unknown, OpenBatch>();
    const inScope = this.isGlobal
      ? (task: () => void): void => outsideCallers(() => withoutContext(task))
      : AsyncResource.bind((task: () => void): void => task());
    let timer: NodeJS.Timeout | undefined;
    const send = (): void => {
      if (byInstance.get(instance) !== opened) return;
      clearTimeout(timer);
      byInstance.delete(instance);
      if (byInstance.size === 0) this.open.delete(scope);
      inScope(() => this.send(batch, instance));
    };
    const opened = { batch, send };
    this.open.set(scope, byInstance.set(instance, opened));
    const delay = this.state.values.timerDelayInMilliseconds;
    if (delay === 0) afterPromiseJobs(send);
    else timer = setTimeout(send, delay);
    return opened;
  }

  private sendAlone(instance: unknown, key: unknown): Promise<unknown> {
    if (!hasOutlivedContext()) {
      warnOnce(
        `${this.identity.label} ran unbatched because there is no request context. Wrap the work in ` +
          "HystrixRequestContext.run(), add the hystrixContext middleware, or set scope: 'GLOBAL'.",
        'collapser without context',
      );
    }
    const batch = new Batch(this.identity.label);
    const row = batch.add(key);
    this.send(batch, instance);
    return row;
  }

  private send(batch: Batch, instance: unknown): void {
    this.prepare().recordBatch(batch.requests, batch.size);
    batch.send((keys) => lastValueOf(this.definition.load(instance, keys)));
  }
}
