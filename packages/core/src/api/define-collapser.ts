import { Caching, keyFrom } from '../cache/caching.js';
import { announceCachedKey } from '../cache/removal.js';
import { Collapser } from '../collapser/collapser.js';
import { COLLAPSER_CHECKS, type CollapserOptions } from '../collapser/options.js';
import type { Invoker } from '../command/invoker.js';
import { aFunction, checkOptions, refuseOption } from '../options/check.js';
import { definedCommands } from './define-command.js';

/** One row for each key, in order or by key. An `Error` in a row's place rejects that key's callers alone. */
type Rows<Key, Value> = readonly (Value | Error)[] | ReadonlyMap<Key, Value | Error>;

export interface DefineCollapserOptions<Key> extends Omit<CollapserOptions, 'executionType'> {
  /** Makes a request load each key once, across batches. `null` or `undefined` leaves a call uncached. */
  cacheKey?: ((key: Key) => unknown) | undefined;
}

const { collapserKey, scope, collapserProperties } = COLLAPSER_CHECKS;
export const DEFINE_COLLAPSER_CHECKS = { collapserKey, scope, collapserProperties, cacheKey: aFunction };

/** Makes a function of one key from a function of many. Pass a `defineCommand` to protect the batches. */
export function defineCollapser<Key, Value>(
  load: (keys: Key[]) => Rows<Key, Value> | PromiseLike<Rows<Key, Value>>,
  options?: DefineCollapserOptions<Key>,
): (key: Key) => Promise<Exclude<Value, Error>> {
  if (typeof load !== 'function') refuseOption(load, 'the first argument', 'defineCollapser', 'a function');
  const name = load.name || 'anonymous';
  const owner = typeof options?.collapserKey === 'string' ? options.collapserKey : name;
  const { cacheKey, ...checked } = checkOptions(options, DEFINE_COLLAPSER_CHECKS, owner);
  const command = definedCommands.get(load);
  if (command !== undefined) command.isBatch = true;
  const collapser = new Collapser({
    name,
    className: undefined,
    options: checked,
    load: (_, keys) => load(keys as Key[]),
    loadsByCommand: command !== undefined,
  });

  let invoker: Invoker = collapser;
  if (cacheKey !== undefined) {
    announceCachedKey(collapser.identity.key);
    invoker = new Caching(collapser, {
      identity: collapser.identity,
      makeKey: keyFrom((_, [key]) => cacheKey(key)),
    });
  }
  // However it is called, as a method or by `map`, it is one function of one key.
  return (key) => {
    try {
      return invoker.invoke(undefined, [key]) as Promise<Exclude<Value, Error>>;
    } catch (error) {
      return Promise.reject(error);
    }
  };
}
