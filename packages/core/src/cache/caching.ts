import { CallRecord } from '../call/call-record.js';
import { isCancelled, signalsIn } from '../call/cancellation.js';
import { WatchedHit } from '../call/watched.js';
import { Command } from '../command/command.js';
import type { Identity } from '../command/identity.js';
import type { CallObserver, Invoker } from '../command/invoker.js';
import { currentContext, hasOutlivedContext } from '../context/request-context.js';
import { Event } from '../metrics/events.js';
import { hooks } from '../registry/hooks.js';
import { streamTypeOf } from '../streams/kinds.js';
import { shareStream } from '../streams/layers.js';
import { describe } from '../support/describe.js';
import { isThenable } from '../support/functions.js';
import { warnOnce } from '../support/warnings.js';
import { now } from '../time/clock.js';
import { CacheEntry } from './cache-entry.js';
import { exactKey, isOwnKey } from './exact-key.js';
import { DEEPEST_KEY, KeyTooLarge, MOST_KEY_VALUES } from './key-writer.js';
import { looseKey } from './loose-key.js';
import { type Shelf, Shelves } from './shelves.js';

/** A call's key parts; `undefined` if it has no key. */
export type KeyMaker = (instance: unknown, args: unknown[]) => readonly unknown[] | undefined;

export const allArguments: KeyMaker = (_, args) => args;

/** From a key method or key function, for which `null` and `undefined` mean no key. */
export function keyFrom(getKey: (instance: unknown, args: unknown[]) => unknown): KeyMaker {
  return (instance, args) => {
    const key = getKey(instance, args);
    if (key === null || key === undefined) return undefined;
    return [key];
  };
}

export interface CacheDefinition {
  readonly identity: Identity;
  readonly makeKey: KeyMaker;
  /** The names under which entries can be removed, if there are more than the identity's. */
  readonly names?: readonly string[];
}

const NO_KEY = Symbol('no key');

/** Waits for a call that may yet be cancelled. Only once it is not does this one count as a hit. */
async function follow(
  entry: CacheEntry,
  hit: CallRecord | undefined,
  args: unknown[],
  startOver: () => unknown,
): Promise<unknown> {
  await Promise.allSettled([entry.result]);
  if (!entry.isCancelled) {
    if (hit !== undefined) entry.recordHit(hit);
    return entry.result;
  }
  const own = signalsIn(args).find(isCancelled);
  if (own === undefined) return startOver();
  if (hit !== undefined) {
    hit.error = own.reason;
    hit.note(Event.Cancelled, now());
    hit.close(now());
  }
  throw own.reason;
}

/** Answers a call from the request's cache, or passes it inward and keeps the outcome. */
export class Caching implements Invoker {
  private readonly identity: Identity;
  private readonly makeKey: KeyMaker;
  private readonly names: readonly string[];
  private readonly command: Command | undefined;

  constructor(
    private readonly inner: Invoker,
    { identity, makeKey, names = identity.names }: CacheDefinition,
  ) {
    this.identity = identity;
    this.makeKey = makeKey;
    this.names = names;
    this.command = inner instanceof Command ? inner : undefined;
  }

  get isSynchronous(): boolean | undefined {
    return this.inner.isSynchronous;
  }

  invoke(instance: unknown, args: unknown[], observer?: CallObserver): unknown {
    const { inner, command } = this;
    if (inner.usesCache === false) return inner.invoke(instance, args, observer);
    const context = currentContext();
    if (context === undefined) this.warnOfNoContext();
    const parts = context && this.makeKey(instance, args);
    const key = parts === undefined ? NO_KEY : this.write(exactKey, parts);
    if (context === undefined || key === NO_KEY) return inner.invoke(instance, args, observer);

    const shelf = (context.shelves ??= new Shelves()).shelf<CacheEntry>(this.identity, instance, this.names);
    const entry = shelf.entries.get(key);
    if (entry === undefined) {
      const text = parts!.length === 1 && isOwnKey(parts![0]) ? undefined : this.write(looseKey, parts!);
      if (text === NO_KEY) return inner.invoke(instance, args, observer);
      return this.fill(shelf, new CacheEntry(key, text, observer), instance, args);
    }
    const hit = command && (hooks.watcher ? new WatchedHit(command, hooks.watcher) : new CallRecord(command));
    if (hit !== undefined) {
      hit.open(now(), context);
      observer?.began?.(hit);
    }
    if (entry.isCancellable) {
      return follow(entry, hit, args, () => {
        hit?.withdraw(context);
        return this.invoke(instance, args, observer);
      });
    }
    if (hit !== undefined) entry.recordHit(hit);
    else inner.noteCacheHit?.();
    if (entry.isThrown) throw entry.result;
    if (entry.reopen === undefined) return entry.result;
    return entry.reopen({
      isDue: () => entry.isCancelled && !signalsIn(args).some(isCancelled),
      startOver: () => this.invoke(instance, args, observer),
    });
  }

  /** The entry is shelved once the call has begun, so a body that asks for its own key waits for nobody. */
  private fill(shelf: Shelf<CacheEntry>, entry: CacheEntry, instance: unknown, args: unknown[]): unknown {
    const signals = signalsIn(args);
    try {
      entry.result = this.inner.invoke(instance, args, entry);
    } catch (error) {
      entry.result = error;
      entry.isThrown = true;
      if (!signals.some(isCancelled)) shelf.put(entry);
      throw error;
    }
    if (signals.length > 0 && isThenable(entry.result)) {
      entry.isCancellable = true;
      entry.result = entry.result.then(undefined, (error: unknown) => {
        entry.isCancelled = signals.some(isCancelled);
        if (entry.isCancelled) shelf.evict(entry);
        throw error;
      });
    }
    shelf.put(entry);
    if (streamTypeOf(entry.result) === undefined || this.isSynchronous) return entry.result;
    entry.reopen = shareStream(entry.result as object, {
      again: () => this.inner.invoke(instance, args, entry),
      onError: () => {
        entry.isCancelled = signals.some(isCancelled);
        if (entry.isCancelled) shelf.evict(entry);
      },
    });
    return entry.reopen();
  }

  private write<Key>(
    writeKey: (parts: readonly unknown[]) => Key,
    parts: readonly unknown[],
  ): Key | typeof NO_KEY {
    try {
      return writeKey(parts);
    } catch (error) {
      const cause =
        error instanceof KeyTooLarge
          ? `has over ${MOST_KEY_VALUES} values or ${DEEPEST_KEY} levels`
          : `cannot be read (${describe(error)})`;
      const { label } = this.identity;
      warnOnce(
        `${label} ran uncached: its key ${cause}. Give it a smaller key with cacheKey.`,
        `key of ${label}`,
      );
      return NO_KEY;
    }
  }

  private warnOfNoContext(): void {
    if (hasOutlivedContext()) return;
    warnOnce(
      `${this.identity.label} ran uncached because there is no request context. Wrap the work in ` +
        'HystrixRequestContext.run(), or add the hystrixContext middleware of your framework.',
      'cache without context',
    );
  }
}
