import { CommandMetrics } from '../metrics/command-metrics.js';
import type { Configuration } from '../properties/configuration.js';
import { Declarations } from '../properties/declarations.js';
import type { DeclaredProperties } from '../properties/declared.js';
import { circuitEvents } from '../registry/listeners.js';
import type { Identity } from './identity.js';
import { Lane } from './lane.js';
import { CommandSettings } from './settings.js';

/** The settings, circuit and metrics that go with a command key. */
export class CommandState {
  settings!: CommandSettings;
  metrics!: CommandMetrics;
  lane!: Lane;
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

  declare(properties: DeclaredProperties): void {
    if (this.declarations.add(properties)) this.version = -1;
    this.refresh();
  }

  refresh(): void {
    const { configuration } = this;
    if (this.version === configuration.version) return;
    this.version = configuration.version;
    const subject = { targets: this.identity.names, declared: this.declarations.properties };
    const settings = new CommandSettings(configuration.resolve('command', subject));
    const isFirst = this.settings === undefined;
    this.settings = settings;
    if (isFirst) {
      this.metrics = new CommandMetrics(settings.statsWindow, settings.percentileWindow);
      this.lane = this.newLane();
    } else {
      this.metrics.reshape(settings.statsWindow, settings.percentileWindow);
      this.lane.configure(settings);
    }
  }

  private newLane(): Lane {
    const { identity, groupKey } = this;
    return new Lane(this.settings, (from, to) => {
      const { key: commandKey, className } = identity;
      circuitEvents.emit({ commandKey, className, groupKey, partition: undefined, from, to });
    });
  }
}
