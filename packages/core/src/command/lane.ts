import { Semaphore } from '../bulkhead/bulkhead.js';
import { FallbackGate } from '../bulkhead/fallback-gate.js';
import type { Pool } from '../bulkhead/pool.js';
import { Slots } from '../bulkhead/slots.js';
import { endWaitsIfOpen } from '../call/retries.js';
import { Circuit, type CircuitState } from '../circuit/circuit.js';
import type { CommandSettings } from './settings.js';

/** The circuit and the limits that a call passes through: those of its command, or of one partition. */
export class Lane {
  readonly circuit: Circuit;
  readonly semaphore: Semaphore;
  readonly fallbacks: FallbackGate;
  private ownSlots: Slots | undefined = undefined;

  constructor(
    readonly partition: string | undefined,
    settings: CommandSettings,
    onCircuitChange: (from: CircuitState, to: CircuitState) => void,
  ) {
    this.circuit = new Circuit(settings, (from, to) => {
      endWaitsIfOpen(this.circuit);
      onCircuitChange(from, to);
    });
    this.semaphore = new Semaphore(settings.semaphoreLimit);
    this.fallbacks = new FallbackGate(settings.fallbackLimit);
  }

  get isIdle(): boolean {
    return this.semaphore.isIdle && this.fallbacks.isIdle && this.ownSlots?.isIdle !== false;
  }

  configure(settings: CommandSettings): void {
    this.semaphore.limit = settings.semaphoreLimit;
    this.fallbacks.limit = settings.fallbackLimit;
    // The command's own lane announces a forced state, once for all of its partitions.
    this.circuit.configure(settings, this.partition === undefined);
    endWaitsIfOpen(this.circuit);
    this.ownSlots?.admitWaiting();
  }

  /** A partition has the pool's limits to itself, so that one slow tenant cannot starve the others. */
  slotsIn(pool: Pool): Slots {
    if (this.partition === undefined) return pool.slots;
    if (this.ownSlots?.pool !== pool) this.ownSlots = new Slots(pool);
    return this.ownSlots;
  }
}
