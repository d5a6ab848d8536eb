import { expectAnswer, type Lap } from '../support/stopwatch.js';
import { type BatchLookup, type Contender, FALLBACK_ANSWER, type Lookup, POLICY } from './contender.js';

export interface Workload {
  readonly title: string;
  /** The first is the one that the target is set against. */
  readonly peers: readonly string[];
  /** How many times as fast as that peer we mean to be on Node 24. */
  readonly target: number;
  prepare(contender: Contender): Lap | Promise<Lap>;
}

const IN_A_ROW = 1000;
const BURST = 500;
const BATCH = 100;
const BATCHES = 10;

const double: Lookup = async (id) => id * 2;

async function inARow(lookup: Lookup, idOf: (call: number) => number, answer?: number): Promise<number> {
  for (let call = 0; call < IN_A_ROW; call++) {
    const id = idOf(call);
    expectAnswer(await lookup(id), answer ?? id * 2);
  }
  return IN_A_ROW;
}

async function atOnce(lookup: Lookup, count: number): Promise<number> {
  const calls: Promise<number>[] = [];
  for (let id = 0; id < count; id++) calls.push(lookup(id));
  (await Promise.all(calls)).forEach((answer, id) => expectAnswer(answer, id * 2));
  return count;
}

const doubleAll: BatchLookup = async (ids) => {
  expectAnswer(ids.length, BATCH);
  return ids.map((id) => id * 2);
};

async function batchesOf(sendOne: Lap): Promise<number> {
  let calls = 0;
  for (let batch = 0; batch < BATCHES; batch++) calls += await sendOne();
  return calls;
}

export const WORKLOADS: Readonly<Record<string, Workload>> = {
  sequence: {
    title: 'Successful calls, one after another',
    peers: ['opossum', 'cockatiel'],
    target: 2,
    prepare(contender) {
      const lookup = contender.guarded!(double);
      return () => inARow(lookup, Number);
    },
  },
  burst: {
    title: `Bursts of ${BURST}`,
    peers: ['opossum', 'cockatiel'],
    target: 1.2,
    prepare(contender) {
      const lookup = contender.guarded!(double);
      return () => atOnce(lookup, BURST);
    },
  },
  open: {
    title: 'Open circuit with a fallback',
    peers: ['opossum', 'cockatiel'],
    target: 8,
    async prepare(contender) {
      let attempts = 0;
      const lookup = contender.guarded!(() => Promise.reject(new Error(`Attempt ${++attempts} failed.`)));
      await inARow(lookup, Number, FALLBACK_ANSWER);
      return () => {
        expectAnswer(attempts < 2 * POLICY.volume, true);
        return inARow(lookup, Number, FALLBACK_ANSWER);
      };
    },
  },
  signal: {
    title: 'Every call reads its signal',
    peers: ['cockatiel'],
    target: 1,
    async prepare(contender) {
      const lookup = await contender.signalled!(async (id, signal) => (signal.aborted ? NaN : id * 2));
      return () => inARow(lookup, Number);
    },
  },
  cache: {
    title: 'Cache hits',
    peers: ['dataloader'],
    target: 1,
    prepare(contender) {
      const ids = 10;
      let loads = 0;
      const inRequest = contender.cached!((id) => (loads++, double(id)));
      return async () => {
        loads = 0;
        const calls = await inRequest((lookup) => inARow(lookup, (call) => call % ids));
        expectAnswer(loads, ids);
        return calls;
      };
    },
  },
  batch: {
    title: `Batches of ${BATCH}, one for each request`,
    peers: ['dataloader'],
    target: 1,
    prepare(contender) {
      const inRequest = contender.batched!(doubleAll);
      return () => batchesOf(() => inRequest((lookup) => atOnce(lookup, BATCH)));
    },
  },
  globalBatch: {
    title: `Batches of ${BATCH}, across requests`,
    peers: ['dataloader'],
    target: 1,
    prepare(contender) {
      const lookup = contender.batchedGlobally!(doubleAll);
      return () => batchesOf(() => atOnce(lookup, BATCH));
    },
  },
};
