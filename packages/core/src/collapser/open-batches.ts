import type { AsyncResource } from 'node:async_hooks';
import type { BatchWatch } from '../registry/watcher.js';
import { Batch } from './batch.js';

/** A batch that still takes calls: those of one scope, which is a request or the process, on one instance. */
export class OpenBatch extends Batch {
  timer: NodeJS.Timeout | undefined = undefined;
  isSent = false;

  constructor(
    label: string,
    watch: BatchWatch | undefined,
    readonly scope: object,
    readonly instance: unknown,
    /** Where the batch method is to run. */
    readonly asyncContext: AsyncResource,
  ) {
    super(label, watch);
  }
}

/** A collapser's open batches. It holds a request or an instance only until its batch is sent. */
export class OpenBatches {
  /** Calls come in runs, and most batches are sent before another opens, so the maps are seldom needed. */
  private latest: OpenBatch | undefined = undefined;
  private readonly earlier = new Map<object, Map<unknown, OpenBatch>>();

  find(scope: object, instance: unknown): OpenBatch | undefined {
    const { latest } = this;
    if (latest !== undefined && latest.scope === scope && latest.instance === instance) return latest;
    return this.earlier.get(scope)?.get(instance);
  }

  add(batch: OpenBatch): void {
    const { latest, earlier } = this;
    this.latest = batch;
    if (latest === undefined) return;
    const byInstance = earlier.get(latest.scope) ?? new Map<unknown, OpenBatch>();
    earlier.set(latest.scope, byInstance.set(latest.instance, latest));
  }

  remove(batch: OpenBatch): void {
    if (batch === this.latest) this.latest = undefined;
    const byInstance = this.earlier.get(batch.scope);
    if (byInstance?.get(batch.instance) !== batch) return;
    byInstance.delete(batch.instance);
    if (byInstance.size === 0) this.earlier.delete(batch.scope);
  }
}
