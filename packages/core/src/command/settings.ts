import { percentileWindow, statsWindow, type WindowShape } from '../metrics/rolling-window.js';
import { type PropertyValues, TIMEOUT_PROPERTY } from '../properties/table.js';
import { type Deadlines, timeoutsOf } from '../time/deadlines.js';

/** A command's properties, resolved ahead of its calls. A call keeps the settings that it began with. */
export class CommandSettings {
  readonly usesPool: boolean;
  readonly semaphoreLimit: number;
  /** `Infinity` when calls do not time out. */
  readonly timeout: number;
  readonly deadlines: Deadlines | undefined;
  readonly abortsOnTimeout: boolean;
  readonly abortsOnCancel: boolean;
  readonly usesFallback: boolean;
  readonly fallbackLimit: number;
  readonly usesCircuit: boolean;
  readonly forced: 'OPEN' | 'CLOSED' | undefined;
  readonly volumeThreshold: number;
  readonly errorThreshold: number;
  readonly sleepWindow: number;
  /** Worded once, since an open circuit refuses many calls. */
  readonly openCircuitReason: string;
  readonly statsWindow: WindowShape;
  readonly percentileWindow: WindowShape;
  readonly keepsPercentiles: boolean;
  readonly usesCache: boolean;
  readonly usesLog: boolean;

  constructor(readonly values: PropertyValues<'command'>) {
    const timesOut = values['execution.timeout.enabled'];
    this.usesPool = values['execution.isolation.strategy'] === 'THREAD';
    this.semaphoreLimit = values['execution.isolation.semaphore.maxConcurrentRequests'];
    this.timeout = timesOut ? values[TIMEOUT_PROPERTY] : Infinity;
    this.deadlines = timesOut ? timeoutsOf(this.timeout) : undefined;
    this.abortsOnTimeout = values['execution.isolation.thread.interruptOnTimeout'];
    this.abortsOnCancel = values['execution.isolation.thread.interruptOnFutureCancel'];
    this.usesFallback = values['fallback.enabled'];
    this.fallbackLimit = values['fallback.isolation.semaphore.maxConcurrentRequests'];
    this.usesCircuit = values['circuitBreaker.enabled'];
    this.forced = forcedState(values);
    this.volumeThreshold = values['circuitBreaker.requestVolumeThreshold'];
    this.errorThreshold = values['circuitBreaker.errorThresholdPercentage'];
    this.sleepWindow = values['circuitBreaker.sleepWindowInMilliseconds'];
    this.openCircuitReason =
      this.forced === 'OPEN'
        ? 'circuitBreaker.forceOpen=true'
        : `errors reached circuitBreaker.errorThresholdPercentage=${this.errorThreshold}; ` +
          `a trial follows circuitBreaker.sleepWindowInMilliseconds=${this.sleepWindow}`;
    this.statsWindow = statsWindow(values);
    this.percentileWindow = percentileWindow(values);
    this.keepsPercentiles = values['metrics.rollingPercentile.enabled'];
    this.usesCache = values['requestCache.enabled'];
    this.usesLog = values['requestLog.enabled'];
  }
}

function forcedState(values: PropertyValues<'command'>): 'OPEN' | 'CLOSED' | undefined {
  if (!values['circuitBreaker.enabled']) return 'CLOSED';
  if (values['circuitBreaker.forceOpen']) return 'OPEN';
  return values['circuitBreaker.forceClosed'] ? 'CLOSED' : undefined;
}
