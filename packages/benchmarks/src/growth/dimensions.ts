import { CacheResult, HystrixCommand, HystrixRequestContext } from 'hystrix-ts';
import { expectAnswer, type Lap } from '../support/stopwatch.js';
import { defineServices, type Service } from './services.js';

export interface Dimension {
  readonly title: string;
  readonly sizes: readonly number[];
  prepare(size: number): Lap;
}

const LEAST_CALLS = 1000;
const MOST_IN_FLIGHT = 100_000;

class Held {
  @HystrixCommand({ timeout: 60_000, threadPoolProperties: { coreSize: MOST_IN_FLIGHT } })
  get(id: number, gate: Promise<void>): Promise<number> {
    return gate.then(() => id * 2);
  }
}

class Cached {
  loads = 0;

  @CacheResult
  @HystrixCommand
  async get(id: number): Promise<number> {
    this.loads++;
    return id * 2;
  }
}

/** Calls the first `busy` services, each in its turn. */
function inRotation(
  services: readonly Service[],
  busy: number,
  call: (service: Service, id: number) => Promise<number>,
): Lap {
  const calls = Math.max(busy, LEAST_CALLS);
  return async () => {
    for (let id = 0; id < calls; id++) expectAnswer(await call(services[id % busy]!, id), id * 2);
    return calls;
  };
}

/** Holds `size` calls open, and then lets all of them end. */
function inFlight(size: number, get: (id: number, gate: Promise<void>) => Promise<number>): Lap {
  return async () => {
    let open!: () => void;
    const gate = new Promise<void>((resolve) => (open = resolve));
    const calls = Array.from({ length: size }, (_, id) => get(id, gate));
    open();
    (await Promise.all(calls)).forEach((answer, id) => expectAnswer(answer, id * 2));
    return size;
  };
}

export const DIMENSIONS: Readonly<Record<string, Dimension>> = {
  commands: {
    title: 'Commands, called in turn',
    sizes: [10, 100, 1000, 10_000],
    prepare: (size) => inRotation(defineServices(size), size, (service, id) => service.get(id)),
  },
  bareMethods: {
    title: 'The same classes, with no command',
    sizes: [10, 100, 1000, 10_000],
    prepare: (size) => inRotation(defineServices(size), size, (service, id) => service.getBare(id)),
  },
  idleCommands: {
    title: 'Commands, of which 10 are busy',
    sizes: [10, 100, 1000, 10_000],
    prepare(size) {
      const services = defineServices(size);
      for (const service of services) void service.get(0);
      return inRotation(services, 10, (service, id) => service.get(id));
    },
  },
  inFlight: {
    title: 'Calls in flight',
    sizes: [1000, 10_000, MOST_IN_FLIGHT],
    prepare(size) {
      const held = new Held();
      return inFlight(size, (id, gate) => held.get(id, gate));
    },
  },
  bareInFlight: {
    title: 'The same promises, with no command',
    sizes: [1000, 10_000, MOST_IN_FLIGHT],
    prepare: (size) => inFlight(size, (id, gate) => gate.then(() => id * 2)),
  },
  cacheEntries: {
    title: 'Cache entries, hit in turn',
    sizes: [100, 1000, 10_000, 100_000],
    prepare(size) {
      const cached = new Cached();
      const calls = Math.max(size, LEAST_CALLS);
      // One request, which lasts as long as the process.
      HystrixRequestContext.initializeContext();
      return async () => {
        for (let call = 0; call < calls; call++)
          expectAnswer(await cached.get(call % size), (call % size) * 2);
        expectAnswer(cached.loads, size);
        return calls;
      };
    },
  },
};
