import type { Pool } from '../bulkhead/pool.js';
import { Call } from '../call/call.js';
import { ValueAnswer } from '../call/answer.js';
import { type CheckedOptions, commandPropertiesOf } from '../options/command-options.js';
import { registry } from '../registry/registry.js';
import type { AnyFunction } from '../support/functions.js';
import type { CommandState } from './command-state.js';
import type { ExecutionType } from './execution-type.js';
import { Identity } from './identity.js';
import type { CallObserver, Invoker } from './invoker.js';

export type Fallback = (instance: unknown, args: unknown[], error: unknown) => unknown;

export interface CommandDefinition {
  /** The name of the method or function. */
  readonly name: string;
  readonly className: string | undefined;
  readonly options: CheckedOptions;
  readonly body: AnyFunction;
  readonly fallback: Fallback | undefined;
  /** What the compiler or the body's syntax says of the result. */
  readonly executionType: ExecutionType | undefined;
}

/** A command as code declares it. Its circuit and counts live in a state, which `Hystrix.reset` replaces. */
export class Command implements Invoker {
  readonly identity: Identity;
  readonly groupKey: string;
  readonly options: CheckedOptions;
  readonly body: AnyFunction;
  readonly fallback: Fallback | undefined;
  executionType: ExecutionType | undefined;
  state!: CommandState;
  /** `undefined` under semaphore isolation. */
  pool: Pool | undefined = undefined;
  private version = -1;
  private generation = -1;

  constructor({ name, className, options, body, fallback, executionType }: CommandDefinition) {
    this.identity = new Identity(name, className, options.commandKey);
    this.groupKey = options.groupKey ?? className ?? this.identity.key;
    this.options = options;
    this.body = body;
    this.fallback = fallback;
    this.executionType = options.executionType ?? executionType;
  }

  get usesCache(): boolean {
    return this.prepare().settings.usesCache;
  }

  invoke(instance: unknown, args: unknown[], observer?: CallObserver): unknown {
    const answer = new ValueAnswer();
    new Call(this, instance, args, answer, observer).begin();
    return answer.give(this.executionType === 'ASYNCHRONOUS');
  }

  /** The state, brought up to date with the configuration. */
  prepare(): CommandState {
    if (this.version !== registry.version) this.refresh();
    return this.state;
  }

  /** A body has shown what it returns. Callers who were given a promise once may rely on one. */
  learn(executionType: ExecutionType): void {
    if (this.executionType !== 'ASYNCHRONOUS') this.executionType = executionType;
  }

  private refresh(): void {
    const { options } = this;
    const threadPoolKey = options.threadPoolKey ?? this.groupKey;
    if (this.generation !== registry.generation) {
      this.generation = registry.generation;
      this.state = registry.commandState(this.identity, this.groupKey, threadPoolKey);
      this.state.declare(commandPropertiesOf(options));
    }
    this.version = registry.version;
    this.state.refresh();
    const { usesPool, values } = this.state.settings;
    const override = values.threadPoolKeyOverride;
    const declared = override === null ? options.threadPoolProperties : undefined;
    this.pool = usesPool ? registry.pool(override ?? threadPoolKey, declared) : undefined;
  }
}
