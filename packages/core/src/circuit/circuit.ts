import { RollingCounts } from '../metrics/rolling-counts.js';
import type { WindowShape } from '../metrics/rolling-window.js';

export type CircuitState = 'CLOSED' | 'OPEN' | 'HALF_OPEN';

export interface CircuitSettings {
  readonly usesCircuit: boolean;
  /** The state that configuration imposes, over the one that health has earned. */
  readonly forced: 'OPEN' | 'CLOSED' | undefined;
  readonly volumeThreshold: number;
  readonly errorThreshold: number;
  readonly sleepWindow: number;
  readonly statsWindow: WindowShape;
}

/** One stay in a state. A call carries the period that admitted it, and has a say only while that lasts. */
export interface Period {
  readonly state: CircuitState;
  /** When the sleep window began: at the opening, or with the latest trial. */
  sleepingSince: number;
}

enum Health {
  Calls,
  Errors,
}

/** Admits a call that configuration forced through a tripped circuit; it is no trial, so it has no say. */
const FORCED: Period = { state: 'CLOSED', sleepingSince: 0 };

export class Circuit {
  private period: Period = { state: 'CLOSED', sleepingSince: 0 };
  private readonly health: RollingCounts;

  constructor(
    private settings: CircuitSettings,
    private readonly onChange: (from: CircuitState, to: CircuitState) => void,
  ) {
    this.health = new RollingCounts(2, settings.statsWindow);
  }

  get state(): CircuitState {
    return this.settings.forced ?? this.period.state;
  }

  /** Whether health has opened it, whatever configuration forces. */
  get isTripped(): boolean {
    return this.period.state !== 'CLOSED';
  }

  /** Whether it knows anything that a new circuit would not. */
  hasHistory(time: number): boolean {
    return this.isTripped || this.health.inWindow(Health.Calls, time) > 0;
  }

  configure(settings: CircuitSettings, announces: boolean): void {
    const before = this.state;
    this.settings = settings;
    this.health.reshape(settings.statsWindow);
    if (announces) this.announce(before);
  }

  /** The period under which a call may run, or `undefined` if it is short-circuited. */
  admit(time: number): Period | undefined {
    const { period } = this;
    const { forced } = this.settings;
    if (forced === 'OPEN') return undefined;
    if (period.state === 'CLOSED') return period;
    if (forced === 'CLOSED') return FORCED;
    if (time - period.sleepingSince < this.settings.sleepWindow) return undefined;
    // A trial that never ends must not hold the circuit open, so each sleep window admits one more.
    if (period.state === 'OPEN') this.enter('HALF_OPEN', time);
    else period.sleepingSince = time;
    return this.period;
  }

  record(admittedIn: Period, isError: boolean, time: number): void {
    if (admittedIn !== this.period) return;
    if (admittedIn.state === 'HALF_OPEN') this.endTrial(isError, time);
    else this.judge(isError, time);
  }

  /** The call says nothing of health. If it was the trial, the next call becomes the trial. */
  abstain(admittedIn: Period): void {
    if (admittedIn.state === 'HALF_OPEN') admittedIn.sleepingSince = -Infinity;
  }

  /** Closes, and forgets the failures. */
  reset(): void {
    this.health.clear();
    this.enter('CLOSED', 0);
  }

  private judge(isError: boolean, time: number): void {
    const { health, settings } = this;
    health.add(Health.Calls, time);
    if (isError) health.add(Health.Errors, time);
    const calls = health.inWindow(Health.Calls, time);
    const isSick = health.inWindow(Health.Errors, time) * 100 >= calls * settings.errorThreshold;
    if (isSick && calls >= settings.volumeThreshold && settings.usesCircuit) this.enter('OPEN', time);
  }

  private endTrial(isError: boolean, time: number): void {
    if (!isError) {
      this.health.clear();
      this.health.add(Health.Calls, time);
    }
    this.enter(isError ? 'OPEN' : 'CLOSED', time);
  }

  private enter(state: CircuitState, time: number): void {
    const before = this.state;
    this.period = { state, sleepingSince: time };
    this.announce(before);
  }

  private announce(before: CircuitState): void {
    if (this.state !== before) this.onChange(before, this.state);
  }
}
