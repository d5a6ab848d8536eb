import { AsyncLocalStorage } from 'node:async_hooks';
import { Caching, keyFrom } from '../cache/caching.js';
import { announceCachedKey } from '../cache/removal.js';
import { Call } from '../call/call.js';
import type { CallRecord } from '../call/call-record.js';
import { Command } from '../command/command.js';
import type { Invoker } from '../command/invoker.js';
import { HystrixDefinitionException } from '../exceptions.js';
import { Event, eventNames, hasEvent, type HystrixEvent } from '../metrics/events.js';
import { checkOptions } from '../options/check.js';
import { COMMAND_CHECKS, type CommandOptions } from '../options/command-options.js';
import { writtenName } from '../support/class-facts.js';

/** The protected side of a command object. */
interface Hooks {
  run(): unknown;
  getFallback?(error: unknown): unknown;
  getCacheKey?(): unknown;
}

/** Tells a fallback's reads of `signal` from those of the timed-out body that may still run beside it. */
const fallingBack = new AsyncLocalStorage<Hooks>();

const hooksOf = (instance: unknown): Hooks => instance as Hooks;

/** A command as a class, as Hystrix itself has it: one object for each call. */
export abstract class BaseCommand<Result> {
  readonly #options;
  #call: CallRecord | undefined;
  #isExecuted = false;
  #idleSignal: AbortSignal | undefined;

  /** The command key defaults to the class's name. Objects with one key share a circuit and a cache. */
  constructor(options?: CommandOptions) {
    const name = writtenName(new.target) ?? (new.target.name || 'anonymous');
    const checked = checkOptions(options, COMMAND_CHECKS, name);
    this.#options = {
      ...checked,
      commandKey: checked.commandKey ?? name,
      executionType: 'ASYNCHRONOUS' as const,
    };
    if (hooksOf(this).getCacheKey !== undefined) announceCachedKey(this.#options.commandKey);
  }

  protected abstract run(): Result | PromiseLike<Result>;

  /** Answers when `run` cannot. */
  protected getFallback?(error: unknown): Result | PromiseLike<Result>;

  /** Makes a request run the command once for each key. `null` or `undefined` leaves it uncached. */
  protected getCacheKey?(): unknown;

  /** Aborts when `run` times out. In `getFallback` it is another signal, which does not. */
  get signal(): AbortSignal {
    const isBody = this.#call instanceof Call && fallingBack.getStore() !== hooksOf(this);
    return isBody ? (this.#call as Call).scope.signal : (this.#idleSignal ??= new AbortController().signal);
  }

  /** What has happened so far. */
  get events(): readonly HystrixEvent[] {
    return eventNames(this.#call?.events ?? 0);
  }

  get isResponseFromCache(): boolean {
    return hasEvent(this.#call?.events ?? 0, Event.ResponseFromCache);
  }

  /** Runs the command. An object records one call, so it can be executed once. */
  execute(): Promise<Result> {
    try {
      if (this.#isExecuted) {
        throw new HystrixDefinitionException(
          `${this.#options.commandKey} was executed twice. Make a new command object for each call.`,
        );
      }
      this.#isExecuted = true;
      return this.#invoker().invoke(this, [], { began: (call) => (this.#call = call) }) as Promise<Result>;
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #invoker(): Invoker {
    const hooks = hooksOf(this);
    const command = new Command({
      name: this.#options.commandKey,
      className: undefined,
      options: this.#options,
      body: hooks.run,
      fallback:
        hooks.getFallback && ((_, __, error) => fallingBack.run(hooks, () => hooks.getFallback!(error))),
      executionType: undefined,
    });
    if (hooks.getCacheKey === undefined) return command;
    announceCachedKey(command.identity.key);
    return new Caching(command, { identity: command.identity, makeKey: keyFrom(() => hooks.getCacheKey!()) });
  }
}
