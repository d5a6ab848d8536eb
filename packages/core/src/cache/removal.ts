import type { CallObserver, Invoker } from '../command/invoker.js';
import { currentContext, type RequestContext } from '../context/request-context.js';
import { streamTypeOf } from '../streams/kinds.js';
import { watchStream } from '../streams/layers.js';
import { describe } from '../support/describe.js';
import { isThenable } from '../support/functions.js';
import { didYouMean } from '../support/nearest.js';
import { warnOnce } from '../support/warnings.js';
import type { KeyMaker } from './caching.js';
import { looseKey } from './loose-key.js';

/** The keys of everything that caches, so that a misspelt one in a removal is noticed. */
const cachedKeys = new Set<string>();

export function announceCachedKey(key: string): void {
  cachedKeys.add(key);
}

function warnIfUnknown(name: string, remover: string): void {
  if (cachedKeys.has(name) || cachedKeys.has(name.slice(name.lastIndexOf('.') + 1))) return;
  warnOnce(
    () =>
      `${remover} clears ${describe(name)}, but no cached command has that key.${didYouMean(name, cachedKeys)}`,
    `removal of ${name}`,
  );
}

/** A key that cannot be read might be any, so it clears them all. */
function textOf(parts: readonly unknown[] | undefined): string | undefined {
  try {
    return parts && looseKey(parts);
  } catch {
    return undefined;
  }
}

/** The function that clears the entries now and whenever it is called again; with no parts, every entry. */
function remover(
  context: RequestContext,
  names: readonly string[],
  parts: readonly unknown[] | undefined,
): () => void {
  const text = textOf(parts);
  const contexts: RequestContext[] = [];
  for (let each: RequestContext | undefined = context; each !== undefined; each = each.outer)
    contexts.push(each);
  return () => {
    for (const { shelves } of contexts) for (const name of names) shelves?.remove(name, text);
  };
}

export const HystrixRequestCache = {
  /** Clears the current request's entries of a command: those with this key, or all if none is given. */
  clear(commandKey: string, ...keyParts: unknown[]): void {
    if (typeof commandKey !== 'string') {
      throw new TypeError(`HystrixRequestCache.clear needs a command key, but got ${describe(commandKey)}.`);
    }
    const context = currentContext();
    if (context === undefined) return;
    warnIfUnknown(commandKey, 'HystrixRequestCache.clear');
    remover(context, [commandKey], keyParts.every((part) => part === undefined) ? undefined : keyParts)();
  },
};

export interface RemovalDefinition {
  /** What messages call the method that removes. */
  readonly label: string;
  readonly commandKeys: readonly string[];
  /** `undefined` removes every entry. */
  readonly makeKey: KeyMaker | undefined;
}

/** Clears entries before the method runs, when its body ends and when it answers, whatever the outcome. */
export class Removing implements Invoker {
  constructor(
    private readonly inner: Invoker,
    private readonly definition: RemovalDefinition,
  ) {}

  get isSynchronous(): boolean | undefined {
    return this.inner.isSynchronous;
  }

  invoke(instance: unknown, args: unknown[], observer?: CallObserver): unknown {
    const { label, commandKeys, makeKey } = this.definition;
    for (const name of commandKeys) warnIfUnknown(name, label);
    const context = currentContext();
    const parts = context && makeKey?.(instance, args);
    if (context === undefined || (makeKey !== undefined && parts === undefined)) {
      return this.inner.invoke(instance, args, observer);
    }

    const clear = remover(context, commandKeys, parts);
    const bodyEnded = (): void => {
      clear();
      observer?.bodyEnded?.();
    };
    clear();
    try {
      const result = this.inner.invoke(instance, args, { bodyEnded });
      if (isThenable(result)) return Promise.resolve(result).finally(clear);
      if (streamTypeOf(result) === undefined || this.isSynchronous) return result;
      return watchStream(result as object, clear);
    } finally {
      clear();
    }
  }
}
