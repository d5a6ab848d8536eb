import { CacheRemove, CacheResult, DefaultProperties, HystrixCollapser, HystrixCommand } from 'hystrix-ts';
import { depend, dependNow, type Order } from './dependency.js';

export const TENANTS = 5;

/** A row of one request's own table. */
export interface Row {
  readonly key: number;
  version: number;
}

/** A command answers with its order's id, and a fallback with the negative. */
@DefaultProperties({ timeout: 60, commandProperties: { 'circuitBreaker.sleepWindowInMilliseconds': 20 } })
export class Service {
  /** While set, every body waits for it, and so keeps its slot. */
  gate: Promise<never> | undefined = undefined;
  heldAtGate = 0;

  @HystrixCommand({ threadPoolKey: 'queued', fallbackMethod: 'fallback' })
  queued(order: Order): Promise<number> {
    return this.work(order.id, order);
  }

  @HystrixCommand({
    fallbackMethod: 'slowFallback',
    commandProperties: {
      'execution.isolation.strategy': 'SEMAPHORE',
      'fallback.isolation.semaphore.maxConcurrentRequests': 20,
    },
  })
  limited(order: Order): Promise<number> {
    return this.work(order.id, order, true);
  }

  @HystrixCommand({ threadPoolKey: 'retried', retry: { attempts: 3, backoff: 2 } })
  retried(order: Order): Promise<number> {
    return this.work(order.id, order);
  }

  @HystrixCommand({
    threadPoolKey: 'partitioned',
    fallbackMethod: 'fallback',
    partitionKey: (order: Order) => order.id % TENANTS,
  })
  partitioned(order: Order): Promise<number> {
    return this.work(order.id, order);
  }

  @HystrixCommand({ threadPoolKey: 'immediate', fallbackMethod: 'fallback', executionType: 'SYNCHRONOUS' })
  immediate(order: Order): number {
    return dependNow(order.id);
  }

  @HystrixCommand({ fallbackMethod: 'fallback' })
  async *streamed(order: Order): AsyncGenerator<number> {
    yield await this.work(order.id, order);
    yield await this.work(order.id, order);
  }

  @CacheResult({ cacheKey: (_order: Order, row: Row) => row.key })
  @HystrixCommand({ threadPoolKey: 'read' })
  read(order: Order, row: Row): Promise<number> {
    return this.work(row.version, order);
  }

  @CacheRemove({ commandKey: 'read', cacheKey: (_order: Order, row: Row) => row.key })
  @HystrixCommand({ threadPoolKey: 'write' })
  async write(order: Order, row: Row): Promise<number> {
    await this.work(undefined, order);
    return ++row.version;
  }

  @HystrixCollapser({ batchMethod: 'batch', collapserProperties: { timerDelayInMilliseconds: 0 } })
  collapsed(_id: number): Promise<number> {
    throw new Error('The batch method answers.');
  }

  @HystrixCommand({ threadPoolKey: 'batch' })
  batch(ids: number[]): Promise<number[]> {
    return this.work(ids, { id: 0, signal: undefined });
  }

  fallback(order: Order): number {
    return -order.id;
  }

  async slowFallback(order: Order): Promise<number> {
    await new Promise(setImmediate);
    return dependNow(-order.id);
  }

  private work<Value>(value: Value, order: Order, mayNeverEnd?: boolean): Promise<Value> {
    if (this.gate === undefined) return depend(value, order, mayNeverEnd);
    this.heldAtGate++;
    return this.gate;
  }
}
