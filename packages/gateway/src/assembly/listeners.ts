import { type ConfigWarning, formatPlace, tell, warn } from '@hystrix-ts/config';
import { describe } from '@hystrix-ts/core';
import type { GatewayExchange } from '../exchange/exchange.js';
import { errorLog } from './error-log.js';
import type { CheckedOptions } from './option-checks.js';

/** Tells the gateway's owner what happens. */
export class Listeners {
  private readonly onError: NonNullable<CheckedOptions['onError']>;
  private known = new Set<string>();

  constructor(private readonly options: CheckedOptions) {
    this.onError = options.onError ?? errorLog(warn);
  }

  readonly error = (failure: unknown, exchange?: GatewayExchange): void => {
    const error = failure instanceof Error ? failure : new Error(describe(failure), { cause: failure });
    tell(() => this.onError(error, exchange), undefined);
  };

  readonly warning = (warning: ConfigWarning): void => {
    const { onWarning = () => warn(`${formatPlace(warning)}: ${warning.message}`) } = this.options;
    tell(onWarning, warning);
  };

  /** Those of one reading. What the reading before also had is no news, on whichever line it now stands. */
  readonly warnings = (all: readonly ConfigWarning[]): void => {
    const identify = ({ file, message }: ConfigWarning): string => `${file}:${message}`;
    all.filter((warning) => !this.known.has(identify(warning))).forEach(this.warning);
    this.known = new Set(all.map(identify));
  };

  reloaded(): void {
    tell(() => this.options.onReload?.(), undefined);
  }
}
