import type { CallRecord } from '../call/call-record.js';
import { type AnyFunction, isThenable } from '../support/functions.js';

/** How a layer learns more of the call beneath it than its result. */
export interface CallObserver {
  began?(call: CallRecord): void;
  /** The body has settled, which after a timeout is later than the answer. */
  bodyEnded?(): void;
  answered?(call: CallRecord): void;
  /** A reading of `now` at which the timeout starts afresh, because until then the caller kept the body waiting. */
  timedFrom?(): number;
}

/** One layer around a method. From the outside in: cache removal, cache, then command or plain method. */
export interface Invoker {
  /** `false` while configuration switches this layer's request cache off. */
  readonly usesCache?: boolean;
  /** Declared so: a stream from this layer is an ordinary value. */
  readonly isSynchronous?: boolean | undefined;
  invoke(instance: unknown, args: unknown[], observer?: CallObserver): unknown;
  /** The cache above has answered a call in this layer's stead. */
  noteCacheHit?(): void;
}

/** The innermost layer of a method that is no command. */
export function plainInvoker(body: AnyFunction): Invoker {
  return {
    invoke(instance, args) {
      const result = body.apply(instance, args);
      // The layers above wait on the result more than once, which would run a lazy query as often.
      return isThenable(result) ? Promise.resolve(result) : result;
    },
  };
}

/**
 * The function that users call in place of `body`, under its name and length. While `promises` holds, an
 * error from before the call, such as a key function's, comes as a rejection too.
 */
export function exposeAs(
  body: AnyFunction,
  invokerFor: (instance: unknown) => Invoker,
  promises: (instance: unknown) => boolean,
): AnyFunction {
  const { exposed } = {
    exposed(this: unknown, ...args: unknown[]): unknown {
      try {
        return invokerFor(this).invoke(this, args);
      } catch (error) {
        if (promises(this)) return Promise.reject(error);
        throw error;
      }
    },
  };
  return Object.defineProperties(exposed, { name: { value: body.name }, length: { value: body.length } });
}
