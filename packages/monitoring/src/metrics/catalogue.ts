/** Every metric, once. Prometheus and OpenTelemetry both follow from this table. */
import {
  CollapserCount,
  type CollapserState,
  type CommandState,
  EVENT_NAMES,
  type Pool,
  PoolCount,
  registry,
} from '@hystrix-ts/core';
import { openPartitionsOf } from '../circuits.js';
import type { Labellers, Labels } from './labels.js';

interface Description {
  /** As OpenTelemetry writes it. */
  readonly name: string;
  readonly kind: 'counter' | 'gauge';
  readonly help: string;
  /** A further label, which splits each subject's number into one for each of its values. */
  readonly split?: { readonly label: string; readonly values: readonly string[] };
}

export interface Metric extends Description {
  readonly labelNames: readonly string[];
  /** What the engine holds now. Several subjects may have the same labels. */
  read(labellers: Labellers): (readonly [Labels, readonly number[]])[];
}

function metricsOf<Subject>(
  labelNames: readonly string[],
  subjects: () => Iterable<Subject>,
  labelsOf: (subject: Subject, labellers: Labellers) => Labels,
  table: readonly (Description & { readonly value: (subject: Subject) => number | number[] })[],
): Metric[] {
  return table.map(({ value, ...description }) => ({
    ...description,
    labelNames: description.split ? [...labelNames, description.split.label] : labelNames,
    read: (labellers) =>
      Array.from(subjects(), (subject) => {
        const numbers = value(subject);
        return [labelsOf(subject, labellers), typeof numbers === 'number' ? [numbers] : numbers];
      }),
  }));
}

const CIRCUIT_STATES = ['CLOSED', 'OPEN', 'HALF_OPEN'];
const COMMAND_LABELS = ['command', 'group'];
const inLowerCase = (names: readonly string[]): string[] => names.map((name) => name.toLowerCase());

const commandMetrics = metricsOf<CommandState>(
  COMMAND_LABELS,
  () => registry.commands.all,
  (state, { commands }) => commands.of(state),
  [
    {
      name: 'hystrix.command.events',
      kind: 'counter',
      help: 'Outcomes of calls and of their fallbacks, by Hystrix event.',
      split: { label: 'event', values: inLowerCase(EVENT_NAMES) },
      value: ({ metrics }) => EVENT_NAMES.map((_, event) => metrics.events.total(event)),
    },
    {
      name: 'hystrix.command.concurrency',
      kind: 'gauge',
      help: 'Calls whose body has begun and has no outcome yet.',
      value: ({ metrics }) => metrics.concurrency.value,
    },
    {
      name: 'hystrix.circuit.state',
      kind: 'gauge',
      help: 'Circuits in this state: 1 or 0, unless several commands have the same labels.',
      split: { label: 'state', values: inLowerCase(CIRCUIT_STATES) },
      value: ({ lane }) => CIRCUIT_STATES.map((state) => Number(lane.circuit.state === state)),
    },
    {
      name: 'hystrix.circuit.open_partitions',
      kind: 'gauge',
      help: 'Partitions whose circuit is open or half open.',
      value: openPartitionsOf,
    },
  ],
);

const poolMetrics = metricsOf<Pool>(
  ['pool'],
  () => registry.pools.values(),
  (pool, { pools }) => pools.of(pool),
  [
    {
      name: 'hystrix.pool.calls',
      kind: 'counter',
      help: 'Calls that were given a slot, or refused one.',
      split: { label: 'outcome', values: ['executed', 'rejected'] },
      value: ({ counts }) => [counts.total(PoolCount.Executed), counts.total(PoolCount.Rejected)],
    },
    {
      name: 'hystrix.pool.concurrency',
      kind: 'gauge',
      help: 'Slots in use, also by bodies that have timed out.',
      value: ({ active }) => active.value,
    },
    {
      name: 'hystrix.pool.max_concurrency',
      kind: 'gauge',
      help: 'The most slots that may be in use. Each partition may use as many.',
      value: ({ maximumSize }) => maximumSize,
    },
    {
      name: 'hystrix.pool.queue_depth',
      kind: 'gauge',
      help: 'Calls that wait for a slot.',
      value: ({ queued }) => queued,
    },
  ],
);

const collapserMetrics = metricsOf<CollapserState>(
  ['collapser'],
  () => registry.collapsers.all,
  (state, { collapsers }) => collapsers.of(state),
  [
    {
      name: 'hystrix.collapser.requests',
      kind: 'counter',
      help: 'Calls that were sent in a batch.',
      value: ({ counts }) => counts.total(CollapserCount.Requests),
    },
    {
      name: 'hystrix.collapser.batches',
      kind: 'counter',
      help: 'Batches that were sent.',
      value: ({ counts }) => counts.total(CollapserCount.Batches),
    },
    {
      name: 'hystrix.collapser.cache_hits',
      kind: 'counter',
      help: 'Calls that the request cache answered.',
      value: ({ counts }) => counts.total(CollapserCount.ResponsesFromCache),
    },
  ],
);

/** Those that are read from the engine when somebody asks. */
export const METRICS: readonly Metric[] = [...commandMetrics, ...poolMetrics, ...collapserMetrics];

/** The histogram, which hears of each call. */
export const DURATION = {
  name: 'hystrix.command.duration',
  help: 'Time from a call to its answer, with the queue, retries and the fallback, of calls whose body ran.',
  labelNames: COMMAND_LABELS,
  buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
} as const;
