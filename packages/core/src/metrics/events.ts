/** Hystrix's events, in the order in which it lists them. */
export const EVENT_NAMES = [
  'EMIT',
  'SUCCESS',
  'FAILURE',
  'TIMEOUT',
  'BAD_REQUEST',
  'SHORT_CIRCUITED',
  'THREAD_POOL_REJECTED',
  'SEMAPHORE_REJECTED',
  'FALLBACK_EMIT',
  'FALLBACK_SUCCESS',
  'FALLBACK_FAILURE',
  'FALLBACK_REJECTION',
  'FALLBACK_MISSING',
  'EXCEPTION_THROWN',
  'RESPONSE_FROM_CACHE',
  'CANCELLED',
  'COLLAPSED',
] as const;

export type HystrixEvent = (typeof EVENT_NAMES)[number];

/** An event as its place in `EVENT_NAMES`: the index of its counter, and its bit in a call's set of events. */
export enum Event {
  Emit,
  Success,
  Failure,
  Timeout,
  BadRequest,
  ShortCircuited,
  ThreadPoolRejected,
  SemaphoreRejected,
  FallbackEmit,
  FallbackSuccess,
  FallbackFailure,
  FallbackRejection,
  FallbackMissing,
  ExceptionThrown,
  ResponseFromCache,
  Cancelled,
  Collapsed,
}

export function hasEvent(events: number, event: Event): boolean {
  return (events & (1 << event)) !== 0;
}

const lists = new Map<number, readonly HystrixEvent[]>();

/** The names in a set of events. Few sets occur, so calls share one frozen list for each. */
export function eventNames(events: number): readonly HystrixEvent[] {
  return lists.get(events) ?? rememberNames(events);
}

function rememberNames(events: number): readonly HystrixEvent[] {
  const names = Object.freeze(EVENT_NAMES.filter((_, event) => hasEvent(events, event)));
  lists.set(events, names);
  return names;
}
