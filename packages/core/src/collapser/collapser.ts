import { AsyncResource } from 'node:async_hooks';
import { Identity } from '../command/identity.js';
import type { Invoker } from '../command/invoker.js';
import { ambient } from '../context/command-scope.js';
import { currentContext, hasOutlivedContext, withoutContext } from '../context/request-context.js';
import type { Checked } from '../options/check.js';
import { hooks } from '../registry/hooks.js';
import { registry } from '../registry/registry.js';
import type { BatchWatch } from '../registry/watcher.js';
import type { ObservableClass } from '../streams/kinds.js';
import { installedObservableClass, observableOf } from '../streams/observable-shape.js';
import { pour } from '../streams/source.js';
import { warnOnce } from '../support/warnings.js';
import { now } from '../time/clock.js';
import { afterPromiseJobs, outsideCallers } from '../time/ticks.js';
import { Batch } from './batch.js';
import { CollapserCount, CollapserState } from './collapser-state.js';
import { OpenBatch, OpenBatches } from './open-batches.js';
import type { COLLAPSER_CHECKS } from './options.js';

export interface CollapserDefinition {
  readonly name: string;
  readonly className: string | undefined;
  readonly options: Checked<typeof COLLAPSER_CHECKS>;
  readonly load: (instance: unknown, keys: unknown[]) => unknown;
  /** Whether `load` is a call to a command. */
  readonly loadsByCommand: boolean;
  readonly observableClass?: ObservableClass | undefined;
}

const newAsyncContext = (): AsyncResource => new AsyncResource('HystrixBatch');

/** A batch serves many calls, so it must not see the command of the first, nor end with that one's signal. */
function outsideCommands(task: () => void): void {
  if (ambient.storage === undefined) task();
  else ambient.storage.run(undefined, task);
}

/** Gathers calls for one key each into calls for many. */
export class Collapser implements Invoker {
  readonly identity: Identity;
  private readonly isGlobal: boolean;
  private readonly observableClass: ObservableClass | undefined;
  private open = new OpenBatches();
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
    const { observableClass } = this;
    return observableClass ? this.observe(instance, args[0], observableClass) : this.add(instance, args[0]);
  }

  prepare(): CollapserState {
    if (this.version === registry.version) return this.state;
    if (this.generation !== registry.generation) {
      this.generation = registry.generation;
      // A test may have left a batch on a fake timer that will never fire. No later call must join it.
      this.open = new OpenBatches();
      this.state = registry.collapsers.stateFor(
        this.identity,
        () => new CollapserState(this.identity, registry.configuration),
      );
    }
    this.version = registry.version;
    this.state.declare(this.definition.options.collapserProperties);
    return this.state;
  }

  private observe(instance: unknown, key: unknown, observableClass: ObservableClass): unknown {
    return observableOf((sink, lifetime) => pour(this.add(instance, key), sink, lifetime), observableClass);
  }

  private add(instance: unknown, key: unknown): Promise<unknown> {
    const { values } = this.prepare();
    const scope = this.isGlobal ? this : currentContext();
    if (scope === undefined) return this.sendAlone(instance, key);
    const batch = this.open.find(scope, instance) ?? this.begin(scope, instance);
    const row = batch.add(key);
    if (batch.size >= values.maxRequestsInBatch) this.close(batch);
    return row;
  }

  private begin(scope: object, instance: unknown): OpenBatch {
    const asyncContext = this.isGlobal ? outsideCallers(newAsyncContext) : newAsyncContext();
    const batch = new OpenBatch(this.identity.label, this.newWatch(), scope, instance, asyncContext);
    const close = (): void => this.close(batch);
    const delay = this.state.values.timerDelayInMilliseconds;
    if (delay === 0) afterPromiseJobs(close);
    else batch.timer = setTimeout(close, delay);
    this.open.add(batch);
    return batch;
  }

  private close(batch: OpenBatch): void {
    if (batch.isSent) return;
    batch.isSent = true;
    clearTimeout(batch.timer);
    this.open.remove(batch);
    const send = (): void => outsideCommands(() => this.send(batch, batch.instance));
    batch.asyncContext.runInAsyncScope(this.isGlobal ? () => withoutContext(send) : send);
  }

  private sendAlone(instance: unknown, key: unknown): Promise<unknown> {
    if (!hasOutlivedContext()) {
      warnOnce(
        `${this.identity.label} ran unbatched because there is no request context. Wrap the work in ` +
          "HystrixRequestContext.run(), add the hystrixContext middleware, or set scope: 'GLOBAL'.",
        'collapser without context',
      );
    }
    const batch = new Batch(this.identity.label, this.newWatch());
    const row = batch.add(key);
    this.send(batch, instance);
    return row;
  }

  private newWatch(): BatchWatch | undefined {
    return hooks.watcher?.watchBatch(this.identity, this.definition.loadsByCommand);
  }

  private send(batch: Batch, instance: unknown): void {
    this.prepare().recordBatch(batch.requests, batch.size);
    batch.send((keys) => this.definition.load(instance, keys));
  }
}
