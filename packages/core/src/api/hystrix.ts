import type { CircuitState } from '../circuit/circuit.js';
import type { CommandState } from '../command/command-state.js';
import type { EventCounts } from '../metrics/command-metrics.js';
import type { Distribution } from '../metrics/rolling-histogram.js';
import { refuseOption } from '../options/check.js';
import type { Settings } from '../properties/configuration.js';
import type { PropertyValues } from '../properties/table.js';
import { type CircuitEvent, circuitEvents, type CommandEvent, commandEvents } from '../registry/listeners.js';
import { registry } from '../registry/registry.js';
import type { Listener } from '../support/emitter.js';
import { now } from '../time/clock.js';

/** A command as it stands at one moment. */
export interface CommandSnapshot {
  readonly commandKey: string;
  readonly className: string | undefined;
  readonly groupKey: string;
  readonly threadPoolKey: string;
  readonly circuit: CircuitState;
  /** The circuit of each partition that is remembered, if the command has a `partitionKey`. */
  readonly partitions: ReadonlyMap<string, CircuitState>;
  /** Each command property's full name with its value in force. */
  readonly properties: PropertyValues<'command'>;
  readonly threadPoolProperties: PropertyValues<'threadpool'>;
  /** Each event's count over the rolling window. */
  readonly counts: EventCounts;
  /** The body's time in milliseconds, over the percentile window. */
  readonly latency: Distribution;
}

function snapshotOf(state: CommandState, time: number): CommandSnapshot {
  const { identity, groupKey, threadPoolKey, metrics } = state;
  state.dropIdlePartitions(time);
  return {
    commandKey: identity.key,
    className: identity.className,
    groupKey,
    threadPoolKey,
    circuit: state.lane.circuit.state,
    partitions: new Map(
      Array.from(state.partitions?.byKey ?? [], ([key, { lane }]) => [key, lane.circuit.state]),
    ),
    properties: state.settings.values,
    threadPoolProperties: registry.pools.get(threadPoolKey)?.values ?? registry.poolValues(threadPoolKey),
    counts: metrics.rollingCounts(time),
    latency: metrics.bodyLatency.distribution(time),
  };
}

/** Hears of each answered call, or each change of a circuit. Returns the function that stops listening. */
function on(event: 'command', listener: Listener<CommandEvent>): () => void;
function on(event: 'circuit', listener: Listener<CircuitEvent>): () => void;
function on(event: string, listener: Listener<never>): () => void {
  if (typeof listener !== 'function') refuseOption(listener, 'the listener', 'Hystrix.on', 'a function');
  if (event === 'command') return commandEvents.on(listener as Listener<CommandEvent>);
  if (event === 'circuit') return circuitEvents.on(listener as Listener<CircuitEvent>);
  return refuseOption(event, 'the event', 'Hystrix.on', "'command' or 'circuit'");
}

export const Hystrix = {
  /** Sets `hystrix.*` properties while the program runs; `null` removes one. All or nothing. */
  configure(settings: Settings): void {
    registry.configure(settings);
  },

  /** Every command that has been called or verified. */
  commands(): CommandSnapshot[] {
    const time = now();
    return registry.commands.all.map((state) => snapshotOf(state, time));
  },

  on,

  /** Forgets circuits, counts and configuration. Commands keep working, and listeners keep listening. */
  reset(): void {
    registry.reset();
  },
};
