import { HystrixBadRequestException, HystrixRequestContext, HystrixRuntimeException } from 'hystrix-ts';
import { below, oneOf, weighted } from '../chance.js';
import { type Order, Outage } from './dependency.js';
import type { Row, Service } from './service.js';

export const CALLS_IN_A_REQUEST = 20;
const ONE_CANCELS_IN = 25;

const METHODS = weighted({
  queued: 4,
  limited: 3,
  retried: 2,
  partitioned: 2,
  immediate: 1,
  streamed: 1,
  read: 4,
  write: 1,
  collapsed: 2,
});
export type Method = (typeof METHODS)[number];

const cancellation = new Error('The caller has left.');

function isExpected(error: unknown): boolean {
  const known = [Outage, HystrixBadRequestException, HystrixRuntimeException];
  return error === cancellation || known.some((type) => error instanceof type);
}

/** The callers' side: it makes calls, and judges each answer by what it asked. */
export class Traffic {
  readonly made = new Map<Method, number>();
  started = 0;
  settled = 0;
  readonly faults = new Set<string>();

  constructor(private readonly service: Service) {}

  /** Two waves, so that the second meets what the first left in the cache. */
  request(): Promise<void> {
    return HystrixRequestContext.run(async () => {
      const rows = [0, 1].map((key) => ({ key, version: 0 }));
      const wave = (): Promise<unknown> =>
        Promise.all(
          Array.from({ length: CALLS_IN_A_REQUEST / 2 }, () => this.call(oneOf(METHODS), oneOf(rows))),
        );
      await wave();
      await wave();
    });
  }

  private async call(method: Method, row: Row): Promise<void> {
    const order = { id: ++this.started, signal: below(ONE_CANCELS_IN) === 0 ? cancelledSoon() : undefined };
    this.made.set(method, (this.made.get(method) ?? 0) + 1);
    try {
      if (!(await this.answersRightly(method, order, row))) this.faults.add(`${method} gave a wrong answer`);
    } catch (error) {
      if (!isExpected(error)) this.faults.add(`${method} threw ${String(error)}`);
    }
    this.settled++;
  }

  private async answersRightly(method: Method, order: Order, row: Row): Promise<boolean> {
    const { service } = this;
    switch (method) {
      case 'read': {
        const written = acknowledged.get(row) ?? 0;
        const version = await service.read(order, row);
        return version >= written && version <= row.version;
      }
      case 'write': {
        const version = await service.write(order, row);
        acknowledged.set(row, Math.max(version, acknowledged.get(row) ?? 0));
        return version > 0;
      }
      case 'collapsed':
        return (await service.collapsed(order.id)) === order.id;
      case 'streamed':
        for await (const value of service.streamed(order)) {
          if (Math.abs(value) !== order.id) return false;
          if (below(4) === 0) break;
        }
        return true;
      default:
        return Math.abs(await service[method](order)) === order.id;
    }
  }
}

/** The latest version that a write has answered with. No later read may see an older one. */
const acknowledged = new WeakMap<Row, number>();

function cancelledSoon(): AbortSignal {
  const controller = new AbortController();
  const cancel = (): void => controller.abort(cancellation);
  oneOf([cancel, () => queueMicrotask(cancel), () => setImmediate(cancel), () => setTimeout(cancel, 5)])();
  return controller.signal;
}
