import { type CallEnd, type CallRecord, describe, Event, EVENT_NAMES, hasEvent } from '@hystrix-ts/core';
import type { Attributes, Span } from '@opentelemetry/api';
import type { Api } from './api.js';

const SETBACKS = [
  Event.Failure,
  Event.Timeout,
  Event.ShortCircuited,
  Event.ThreadPoolRejected,
  Event.SemaphoreRejected,
];
const OUTCOMES = [Event.Success, ...SETBACKS, Event.BadRequest, Event.Cancelled];
const FALLBACK_OUTCOMES = [
  Event.FallbackSuccess,
  Event.FallbackFailure,
  Event.FallbackRejection,
  Event.FallbackMissing,
];

/** What is known when a call begins, and so to a sampler. */
export function openingAttributes({ command, pool }: CallRecord, isCacheHit: boolean): Attributes {
  return {
    'hystrix.command': command.identity.key,
    'hystrix.group': command.groupKey,
    ...(pool && { 'hystrix.pool': pool.key }),
    'hystrix.cache_hit': isCacheHit,
  };
}

function recordError(span: Span, error: unknown): void {
  span.recordException(error instanceof Error ? error : describe(error));
}

function markFailed(api: Api, span: Span, type: string, error: unknown): void {
  span.setAttribute('error.type', type);
  const message = error instanceof Error ? error.message : describe(error);
  span.setStatus({ code: api.SpanStatusCode.ERROR, message });
}

/** The status is an error only if the dependency failed and no fallback made up for it. A cache hit has no `ending`. */
export function recordOutcome(api: Api, span: Span, call: CallRecord, ending?: CallEnd): void {
  if (!call.isAnswered) return void span.setAttribute('hystrix.outcome', 'withdrawn');
  const has = (event: Event): boolean => hasEvent(call.events, event);
  const firstOf = (events: Event[]): string | undefined =>
    events.filter(has).map((event) => EVENT_NAMES[event].toLowerCase())[0];
  const setback = firstOf(SETBACKS);
  const fallback = firstOf(FALLBACK_OUTCOMES)?.replace('fallback_', '');
  span.setAttributes({
    'hystrix.outcome': firstOf(OUTCOMES),
    ...(fallback && { 'hystrix.fallback': fallback }),
    ...(ending && { 'hystrix.attempts': ending.attempts }),
  });
  if (setback === undefined) return;
  if (ending) recordError(span, call.error);
  if (ending?.fallbackFailure) recordError(span, ending.fallbackFailure.error);
  if (fallback !== 'success' && !has(Event.Cancelled)) markFailed(api, span, setback, call.error);
}

export function recordBatchFailure(api: Api, span: Span, error: unknown): void {
  recordError(span, error);
  markFailed(api, span, 'failure', error);
}
