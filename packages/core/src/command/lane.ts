import { Semaphore } from '../bulkhead/bulkhead.js';
import { FallbackGate } from '../bulkhead/fallback-gate.js';
import type { Pool } from '../bulkhead/pool.js';
import type { Slots } from '../bulkhead/slots.js';
import { Circuit, type CircuitState } from '../circuit/circuit.js';
import type { CommandSettings } from './settings.js';

/** The circuit and the limits that a call passes through. */
export class Lane {
  readonly circuit: Circuit;
  readonly semaphore: Semaphore;
  readonly fallbacks: FallbackGate;

  constructor(settings: CommandSettings, onCircuitChange: (from: CircuitState, to: CircuitState) => void) {
    this.circuit = new Circuit(settings, onCircuitChange);
    this.semaphore = new Semaphore(settings.semaphoreLimit);
    this.fallbacks = new FallbackGate(settings.fallbackLimit);
  }

  configure(settings: CommandSettings): void {
    this.semaphore.limit = settings.semaphoreLimit;
    this.fallbacks.limit = settings.fallbackLimit;
    this.circuit.configure(settings);
  }

  slotsIn(pool: Pool): Slots {
    return pool.slots;
  }
}
