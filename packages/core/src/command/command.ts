import type { Pool } from '../bulkhead/pool.js';
import { ValueAnswer } from '../call/answer.js';
import { Call } from '../call/call.js';
import { WatchedCall, WatchedStreamCall } from '../call/watched.js';
import { type CheckedOptions, commandPropertiesOf } from '../options/command-options.js';
import { hooks } from '../registry/hooks.js';
import { registry } from '../registry/registry.js';
import { iterableOf } from '../streams/iterable-shape.js';
import type { ObservableClass } from '../streams/kinds.js';
import { installedObservableClass, observableOf } from '../streams/observable-shape.js';
import { startedEagerly } from '../streams/replay.js';
import { type Shape, shapeOf } from '../streams/shape.js';
import type { Source } from '../streams/source.js';
import { type FirstStream, StreamCall } from '../streams/stream-call.js';
import type { AnyFunction } from '../support/functions.js';
import type { CommandState } from './command-state.js';
import type { ExecutionType } from './execution-type.js';
import type { Fallback } from './fallback.js';
import { Identity } from './identity.js';
import type { CallObserver, Invoker } from './invoker.js';
import type { CommandSettings } from './settings.js';

export interface CommandDefinition {
  /** The name of the method or function. */
  readonly name: string;
  readonly className: string | undefined;
  readonly options: CheckedOptions;
  readonly body: AnyFunction;
  readonly fallback: Fallback | undefined;
  /** What the compiler or the body's syntax says of the result. */
  readonly executionType: ExecutionType | undefined;
  readonly observableClass?: ObservableClass | undefined;
}

/** A command as code declares it. Its circuit and counts live in a state, which `Hystrix.reset` replaces. */
export class Command implements Invoker {
  readonly identity: Identity;
  readonly groupKey: string;
  readonly options: CheckedOptions;
  readonly body: AnyFunction;
  readonly fallback: Fallback | undefined;
  /** Declared so: even a promise or a stream is then an ordinary value. */
  readonly isSynchronous: boolean;
  executionType: ExecutionType | undefined;
  /** Whether a collapser sends its batches here. */
  isBatch = false;
  state!: CommandState;
  /** `undefined` under semaphore isolation. */
  pool: Pool | undefined = undefined;
  private shape: Shape | undefined;
  private settings: CommandSettings | undefined = undefined;
  private version = -1;
  private generation = -1;

  constructor({
    name,
    className,
    options,
    body,
    fallback,
    executionType,
    observableClass,
  }: CommandDefinition) {
    this.identity = new Identity(name, className, options.commandKey);
    this.groupKey = options.groupKey ?? className ?? this.identity.key;
    this.options = options;
    this.body = body;
    this.fallback = fallback;
    this.isSynchronous = options.executionType === 'SYNCHRONOUS';
    this.executionType = options.executionType ?? executionType;
    this.shape = observableClass && ((source) => observableOf(source, observableClass));
  }

  get usesCache(): boolean {
    return this.prepare().settings.usesCache;
  }

  /** Whether a caller can be kept waiting, in a queue or between attempts. */
  get canWait(): boolean {
    return this.executionType !== undefined && this.executionType !== 'SYNCHRONOUS';
  }

  /** Whether a stream from the body would be news. */
  get mayStream(): boolean {
    return !this.canWait && !this.isSynchronous;
  }

  private get isStream(): boolean {
    return this.executionType === 'OBSERVABLE' || this.executionType === 'ITERABLE';
  }

  invoke(instance: unknown, args: unknown[], observer?: CallObserver): unknown {
    if (this.isStream) return this.stream(instance, args, observer, undefined);
    const answer = new ValueAnswer();
    const Kind = hooks.watcher === undefined ? Call : WatchedCall;
    new Kind(this, instance, args, answer, observer).begin();
    return answer.give(this.executionType === 'ASYNCHRONOUS');
  }

  /** The stream that the caller gets, each run of which is a call. */
  stream(
    instance: unknown,
    args: unknown[],
    observer: CallObserver | undefined,
    first: FirstStream | undefined,
  ): unknown {
    if (first !== undefined) this.shape = shapeOf(first.stream);
    const shape = (this.shape ??= this.declaredShape());
    let unused = first;
    const source: Source = (sink, lifetime) => {
      const Kind = hooks.watcher === undefined ? StreamCall : WatchedStreamCall;
      let call: StreamCall;
      try {
        call = new Kind(this, instance, args, observer, sink, unused);
      } catch (error) {
        return sink.error(error);
      }
      unused = undefined;
      if (lifetime.isOver) return;
      lifetime.onEnd(() => call.leave());
      lifetime.onLinger = call.linger.bind(call);
      call.begin();
    };
    const isEager = this.options.observableExecutionMode === 'EAGER';
    return shape(isEager ? startedEagerly(source, this.executionType === 'ITERABLE') : source);
  }

  /** The state, brought up to date with the configuration. */
  prepare(): CommandState {
    if (this.version !== registry.version || this.settings !== this.state.settings) this.refresh();
    return this.state;
  }

  /** A body has shown what it returns. Callers who were given a promise once may rely on one. */
  learn(executionType: ExecutionType): void {
    if (this.executionType === 'ASYNCHRONOUS') return;
    this.executionType = executionType;
    if (this.isStream) this.state.declare({}, true);
  }

  private declaredShape(): Shape {
    if (this.executionType === 'ITERABLE') return iterableOf;
    const Observable = installedObservableClass(this.identity.label);
    return (source) => observableOf(source, Observable);
  }

  private refresh(): void {
    const { options } = this;
    const threadPoolKey = options.threadPoolKey ?? this.groupKey;
    if (this.generation !== registry.generation) {
      this.generation = registry.generation;
      this.state = registry.commandState(this.identity, this.groupKey, threadPoolKey);
      this.state.declare(commandPropertiesOf(options), this.isStream);
    }
    this.version = registry.version;
    this.state.refresh();
    this.settings = this.state.settings;
    const override = this.settings.values.threadPoolKeyOverride;
    const declared = override === null ? options.threadPoolProperties : undefined;
    this.pool = this.settings.usesPool ? registry.pool(override ?? threadPoolKey, declared) : undefined;
  }
}
