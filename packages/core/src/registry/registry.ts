import { Pool } from '../bulkhead/pool.js';
import type { CollapserState } from '../collapser/collapser-state.js';
import { CommandState } from '../command/command-state.js';
import type { Identity } from '../command/identity.js';
import { Configuration, type Settings } from '../properties/configuration.js';
import { Declarations } from '../properties/declarations.js';
import type { DeclaredProperties } from '../properties/declared.js';
import type { Layer } from '../properties/layer.js';
import type { PropertyValues } from '../properties/table.js';
import { forgetWarnings } from '../support/warnings.js';
import { forgetTimeouts } from '../time/deadlines.js';
import { hooks } from './hooks.js';
import { resets } from './listeners.js';
import { Roster } from './roster.js';

/** Everything that the engine remembers between calls. */
class Registry {
  /** Rises whenever a command must look again at its settings or its pool. */
  version = 0;
  /** Rises with each reset, after which a command needs a new state. */
  generation = 0;
  readonly configuration = new Configuration();
  readonly commands = new Roster<CommandState>();
  readonly collapsers = new Roster<CollapserState>();
  readonly pools = new Map<string, Pool>();
  private readonly poolDeclarations = new Map<string, Declarations>();

  commandState(identity: Identity, groupKey: string, threadPoolKey: string): CommandState {
    const create = (): CommandState =>
      new CommandState(identity, groupKey, threadPoolKey, this.configuration);
    return this.commands.stateFor(identity, create);
  }

  pool(key: string, declared: DeclaredProperties | undefined): Pool {
    let declarations = this.poolDeclarations.get(key);
    if (declarations === undefined) {
      this.poolDeclarations.set(key, (declarations = new Declarations('threadpool', key)));
    }
    const isChanged = declarations.add(declared);
    let pool = this.pools.get(key);
    if (pool === undefined) this.pools.set(key, (pool = new Pool(key, this.poolValues(key))));
    else if (isChanged) pool.configure(this.poolValues(key));
    return pool;
  }

  configure(settings: Settings): void {
    this.configuration.update(settings);
    this.applyConfiguration();
  }

  setLayer(owner: object, layer: Layer | undefined): void {
    this.configuration.setLayer(owner, layer);
    this.applyConfiguration();
  }

  private applyConfiguration(): void {
    this.version++;
    // Not left to the next call: a forced circuit is announced, and a queue drains, even if none comes.
    for (const pool of this.pools.values()) pool.configure(this.poolValues(pool.key));
    for (const state of this.commands.all) state.refresh();
    for (const state of this.collapsers.all) state.refresh();
    for (const pool of this.pools.values()) pool.slots.admitWaiting();
  }

  reset(): void {
    resets.emit();
    this.version++;
    this.generation++;
    this.configuration.clear();
    this.commands.clear();
    this.collapsers.clear();
    this.pools.clear();
    this.poolDeclarations.clear();
    hooks.faultFor = undefined;
    forgetTimeouts();
    forgetWarnings();
  }

  poolValues(key: string): PropertyValues<'threadpool'> {
    const declared = this.poolDeclarations.get(key)?.properties ?? {};
    return this.configuration.resolve('threadpool', { targets: [key], declared });
  }
}

export const registry = new Registry();
