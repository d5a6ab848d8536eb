import { context, trace } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { TracerProvider } from '@opentelemetry/sdk-trace';
import { instrumentHystrix } from 'hystrix-ts/opentelemetry';
import { afterEach, beforeEach, expect } from 'vitest';

/** Gives each test of the file the real SDK, and checks that every span that began has ended. */
export function useTracing() {
  const tracing = { spans: [], stop: () => {} };
  beforeEach(() => {
    const spans = (tracing.spans = []);
    const processor = {
      onStart: (span) => spans.push(span),
      onEnd() {},
      async forceFlush() {},
      async shutdown() {},
    };
    // Before the SDK, as happens when imports come in an unlucky order.
    tracing.stop = instrumentHystrix();
    context.setGlobalContextManager(new AsyncLocalStorageContextManager().enable());
    trace.setGlobalTracerProvider(new TracerProvider({ spanProcessors: [processor] }));
  });
  afterEach(() => {
    tracing.stop();
    trace.disable();
    context.disable();
    expect(tracing.spans.filter(({ ended }) => !ended).map(({ name }) => name)).toEqual([]);
  });

  const nameOf = (spanContext) =>
    tracing.spans.find((span) => span.spanContext().spanId === spanContext?.spanId)?.name;
  const pathOf = (span) => {
    const parent = tracing.spans.find(
      (other) => other.spanContext().spanId === span.parentSpanContext?.spanId,
    );
    return parent ? `${pathOf(parent)} > ${span.name}` : span.name;
  };
  return Object.assign(tracing, {
    named: (name) => tracing.spans.filter((span) => span.name === name),
    /** For each span of this name, the names from its root down to it. */
    paths: (name) => tracing.spans.filter((span) => span.name === name).map(pathOf),
    linksOf: (span) => span.links.map((link) => nameOf(link.context)),
  });
}

/** Runs the task in a span, as a server's instrumentation does. */
export function inSpan(name, task) {
  return trace.getTracer('test').startActiveSpan(name, async (span) => {
    try {
      return await task();
    } finally {
      span.end();
    }
  });
}

/** Leaves a span under whichever is active. */
export function mark(name) {
  trace.getTracer('test').startSpan(name).end();
}
