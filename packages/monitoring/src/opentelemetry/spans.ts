import type { BatchWatch, CallRecord, CallWatch, Identity, Watcher } from '@hystrix-ts/core';
import type { Context, Span, SpanOptions, Tracer } from '@opentelemetry/api';
import { type Api, runIn, safely } from './api.js';
import { openingAttributes, recordBatchFailure, recordOutcome } from './outcome.js';

/** Under this key, the context in which a batch is sent holds what its span should say of the callers. */
const BATCH = Symbol('hystrix-ts batch');

interface Started {
  readonly span: Span;
  /** In which the span is active. */
  readonly context: Context;
}

/** A span for each call, and links from a batch to its callers. */
export class Spans implements Watcher {
  constructor(
    private readonly api: Api,
    private readonly tracer: () => Tracer,
  ) {}

  watchCall(call: CallRecord): CallWatch {
    const started = safely(() => this.startCall(call, this.api.context.active(), undefined));
    return {
      around: (task) => runIn(this.api, started?.context, task),
      end: (ending) => this.end(started, (span) => recordOutcome(this.api, span, call, ending)),
    };
  }

  /** A hit may withdraw, or wait for a stream that nobody reads. So its span is made only when it has an answer. */
  watchHit(hit: CallRecord): (() => void) | undefined {
    const parent = safely(() => this.api.context.active());
    if (parent === undefined) return undefined;
    const hitAt = new Date();
    return () => {
      const started = safely(() => this.startCall(hit, parent, hitAt));
      this.end(started, (span) => recordOutcome(this.api, span, hit));
    };
  }

  /** The span of the batch command is that of the batch. A batch function that is no command gets its own. */
  watchBatch(collapser: Identity, loadsByCommand: boolean): BatchWatch {
    const { api } = this;
    const callers = new Set<Span | undefined>();
    let requests = 0;
    const options = (): SpanOptions => ({
      attributes: { 'hystrix.collapser': collapser.key, 'hystrix.batch.requests': requests },
      links: [...callers].flatMap((span) => (span ? [{ context: span.spanContext() }] : [])),
    });
    return {
      joined() {
        requests++;
        callers.add(safely(() => api.trace.getSpan(api.context.active())));
      },
      around: (load) => {
        if (!loadsByCommand) return this.traceLoad(collapser.label, options, load);
        const context = safely(() => api.context.active().setValue(BATCH, options()));
        return runIn(api, context, load);
      },
    };
  }

  private async traceLoad(
    name: string,
    options: () => SpanOptions,
    load: () => Promise<unknown>,
  ): Promise<unknown> {
    const started = safely(() => this.start(name, options(), this.api.context.active()));
    try {
      const rows = await runIn(this.api, started?.context, load);
      this.end(started);
      return rows;
    } catch (error) {
      this.end(started, (span) => recordBatchFailure(this.api, span, error));
      throw error;
    }
  }

  private startCall(call: CallRecord, parent: Context, hitAt: Date | undefined): Started {
    const { identity, isBatch } = call.command;
    const batch = isBatch ? (parent.getValue(BATCH) as SpanOptions | undefined) : undefined;
    const attributes = { ...openingAttributes(call, hitAt !== undefined), ...batch?.attributes };
    const options = { ...batch, attributes, ...(hitAt && { startTime: hitAt }) };
    return this.start(identity.label, options, batch ? parent.deleteValue(BATCH) : parent);
  }

  private start(name: string, options: SpanOptions, parent: Context): Started {
    const span = this.tracer().startSpan(name, options, parent);
    return { span, context: this.api.trace.setSpan(parent, span) };
  }

  /** The span ends even if describing it fails. */
  private end(started: Started | undefined, describe?: (span: Span) => void): void {
    if (started === undefined) return;
    const { span } = started;
    safely(() => span.isRecording() && describe?.(span));
    safely(() => span.end());
  }
}
