import { CommandMetrics } from '../metrics/command-metrics.js';
import type { Configuration } from '../properties/configuration.js';
import { Declarations } from '../properties/declarations.js';
import type { DeclaredProperties } from '../properties/declared.js';
import { circuitChanges, circuitEvents } from '../registry/listeners.js';
import { now } from '../time/clock.js';
import type { Identity } from './identity.js';
import { Lane } from './lane.js';
import { partitionName, Partitions } from './partitions.js';
import { CommandSettings } from './settings.js';

const STREAM_DEFAULTS: DeclaredProperties = { 'execution.isolation.strategy': 'SEMAPHORE' };

/** The settings, circuit and metrics that go with a command key. */
export class CommandState {
  settings!: CommandSettings;
  metrics!: CommandMetrics;
  lane!: Lane;
  partitions: Partitions | undefined = undefined;
  private builtIn: DeclaredProperties | undefined = undefined;
  private readonly declarations: Declarations;
  private version = -1;

  constructor(
    readonly identity: Identity,
    readonly groupKey: string,
    private readonly declaredPoolKey: string,
    private readonly configuration: Configuration,
  ) {
    this.declarations = new Declarations('command', identity.key);
  }

  get threadPoolKey(): string {
    return this.settings.values.threadPoolKeyOverride ?? this.declaredPoolKey;
  }

  declare(properties: DeclaredProperties, isStream: boolean): void {
    const builtIn = isStream ? STREAM_DEFAULTS : this.builtIn;
    if (this.declarations.add(properties) || builtIn !== this.builtIn) this.version = -1;
    this.builtIn = builtIn;
    this.refresh();
  }

  /** A call without a partition key, or for whose partition there is no room, takes the command's own lane. */
  laneOf(partitionKey: unknown): Lane {
    if (partitionKey === undefined || partitionKey === null) return this.lane;
    const time = now();
    this.partitions ??= new Partitions((key) => this.newLane(key));
    this.dropIdlePartitions(time);
    const name =
      typeof partitionKey === 'string' ? partitionKey : partitionName(partitionKey, this.identity.label);
    return (name === undefined ? undefined : this.partitions.lane(name, time)) ?? this.lane;
  }

  dropIdlePartitions(time: number): void {
    this.partitions?.dropIdle(time, this.settings.statsWindow.duration);
  }

  lanes(): Lane[] {
    return [this.lane, ...Array.from(this.partitions?.byKey.values() ?? [], ({ lane }) => lane)];
  }

  refresh(): void {
    const { configuration } = this;
    if (this.version === configuration.version) return;
    this.version = configuration.version;
    const subject = {
      targets: this.identity.names,
      declared: this.declarations.properties,
      builtIn: this.builtIn,
    };
    const settings = new CommandSettings(configuration.resolve('command', subject));
    const isFirst = this.settings === undefined;
    this.settings = settings;
    if (isFirst) {
      this.metrics = new CommandMetrics(settings.statsWindow, settings.percentileWindow);
      this.lane = this.newLane(undefined);
    } else {
      this.metrics.reshape(settings.statsWindow, settings.percentileWindow);
      for (const lane of this.lanes()) lane.configure(settings);
    }
  }

  private newLane(partition: string | undefined): Lane {
    const { identity, groupKey } = this;
    return new Lane(partition, this.settings, (from, to) => {
      const { key: commandKey, className } = identity;
      if (from === 'HALF_OPEN' && partition === undefined && !this.lane.circuit.isTripped)
        this.metrics.recovered();
      const event = { commandKey, className, groupKey, partition, from, to };
      circuitChanges.emit({ command: this, event });
      circuitEvents.emit(event);
    });
  }
}
