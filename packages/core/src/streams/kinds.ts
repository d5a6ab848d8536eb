import { isThenable } from '../support/functions.js';

export type StreamType = 'OBSERVABLE' | 'ITERABLE';

export interface Observer {
  next(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

/** As much of RxJS as we use. */
export interface Subscriber extends Observer {
  add(teardown: () => void): void;
  unsubscribe(): void;
}

export interface Observable {
  subscribe(observer: Observer): unknown;
}

export type ObservableClass = new (subscribe: (subscriber: Subscriber) => unknown) => Observable;

type Members = Partial<Record<string | symbol, unknown>>;

/** A store or an emitter has `subscribe` too, and is an ordinary value. */
export function isObservable(value: unknown): value is Observable {
  if (typeof value !== 'object' || value === null) return false;
  const members = value as Members;
  return 'subscribe' in members && 'forEach' in members && typeof members.pipe === 'function';
}

export function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

const ITERATOR_MEMBERS: ReadonlySet<string> = new Set(['constructor', 'next', 'return', 'throw']);
const keptWhole = new WeakSet<object>();

function hasOtherMethods(iterable: object): boolean {
  for (let level = iterable; ; level = Object.getPrototypeOf(level) as object) {
    if (level === null || Object.hasOwn(level, 'hasOwnProperty')) return false;
    const isOtherMethod = (name: string): boolean =>
      !ITERATOR_MEMBERS.has(name) &&
      typeof Object.getOwnPropertyDescriptor(level, name)?.value === 'function';
    if (Object.getOwnPropertyNames(level).some(isOtherMethod)) return true;
  }
}

/** Makes an ordinary value of an iterable that has more to offer, as a cursor or a subscription has. */
export function keepWhole<Result>(result: Result): Result {
  const isCandidate =
    isAsyncIterable(result) && !Object.prototype.toString.call(result).includes('Generator');
  if (isCandidate && hasOtherMethods(result)) keptWhole.add(result);
  return result;
}

/** Node's streams, the web's and an SDK's iterable promises are no streams here: their callers want their methods. */
export function streamTypeOf(value: unknown): StreamType | undefined {
  if (isObservable(value)) return 'OBSERVABLE';
  if (!isAsyncIterable(value) || keptWhole.has(value)) return undefined;
  return 'pipe' in value || 'getReader' in value || isThenable(value) ? undefined : 'ITERABLE';
}

/** The class that declares `subscribe`; a subclass such as `Subject` has a constructor of another kind. */
export function observableClassOf(observable: object): ObservableClass {
  let prototype = observable;
  while (!Object.hasOwn(prototype, 'subscribe') || !Object.hasOwn(prototype, 'constructor')) {
    const parent = Object.getPrototypeOf(prototype) as object | null;
    if (parent === null) return observable.constructor as ObservableClass;
    prototype = parent;
  }
  return prototype.constructor as ObservableClass;
}
