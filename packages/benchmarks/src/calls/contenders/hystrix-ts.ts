import { CacheResult, HystrixCollapser, HystrixCommand, HystrixRequestContext } from 'hystrix-ts';
import {
  type BatchLookup,
  type Contender,
  FALLBACK_ANSWER,
  type InRequest,
  type Lookup,
} from '../contender.js';

class Service {
  constructor(private readonly body: Lookup) {}

  @HystrixCommand({ fallbackMethod: 'fallback' })
  get(id: number): Promise<number> {
    return this.body(id);
  }

  @CacheResult
  @HystrixCommand({ fallbackMethod: 'fallback' })
  getCached(id: number): Promise<number> {
    return this.body(id);
  }

  fallback(_id: number): number {
    return FALLBACK_ANSWER;
  }
}

class BatchingService {
  constructor(private readonly body: BatchLookup) {}

  @HystrixCollapser({ batchMethod: 'getMany', collapserProperties: { timerDelayInMilliseconds: 0 } })
  get(_id: number): Promise<number> {
    throw new Error('The batch method answers.');
  }

  @HystrixCollapser({
    batchMethod: 'getMany',
    scope: 'GLOBAL',
    collapserProperties: { timerDelayInMilliseconds: 0 },
  })
  getGlobally(_id: number): Promise<number> {
    throw new Error('The batch method answers.');
  }

  @HystrixCommand
  getMany(ids: number[]): Promise<number[]> {
    return this.body(ids);
  }
}

function inRequest(lookup: Lookup): InRequest {
  return (work) => HystrixRequestContext.run(() => work(lookup));
}

export const contender: Contender = {
  guarded(body) {
    const service = new Service(body);
    return (id) => service.get(id);
  },
  async signalled(body) {
    const { currentCommand } = await import('hystrix-ts/ambient');
    const service = new Service((id) => body(id, currentCommand().signal));
    return (id) => service.get(id);
  },
  cached(body) {
    const service = new Service(body);
    return inRequest((id) => service.getCached(id));
  },
  batched(body) {
    const service = new BatchingService(body);
    return inRequest((id) => service.get(id));
  },
  batchedGlobally(body) {
    const service = new BatchingService(body);
    return (id) => service.getGlobally(id);
  },
};
