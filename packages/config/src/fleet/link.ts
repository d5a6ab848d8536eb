import { setTimeout as sleep } from 'node:timers/promises';
import { aDuration } from '../sources/option-checks.js';
import { ignore } from '../support/listeners.js';
import type { Broker } from './broker.js';
import { Line } from './line.js';

export interface LinkOptions {
  /** For connecting and for each answer, in milliseconds. Defaults to 3,000. */
  timeout?: number | undefined;
  /** The milliseconds between checks that the connection still works. Defaults to 5,000. */
  heartbeat?: number | undefined;
}

export const LINK_CHECKS = { timeout: aDuration, heartbeat: aDuration };

export interface LinkDriver<Session> {
  open(line: Line): Promise<Session>;
  /** Runs at each heartbeat. If it rejects, the link connects again. */
  check(session: Session): Promise<unknown>;
  /** Runs after each `open`, since whatever was announced before it is lost. It must not reject. */
  catchUp?(): Promise<unknown>;
  /** Hears of each distinct failure, once in an outage. It must not throw. */
  report(failure: Error): void;
}

/** In milliseconds. docs/fleet.md states them. */
const DEFAULT_HEARTBEAT = 5000;
const FIRST_RETRY = 50;
const SLOWEST_RETRY = 2000;

const MOST_FAILURES_REPORTED = 10;

/** Keeps a session with a broker open until `close()`, through any number of failures. */
export class Link<Session> {
  /** Resolves once the first attempt has caught up or failed. */
  readonly started: Promise<void>;
  #line!: Line;
  #session: Session | undefined;
  #failure: Error;
  readonly #closing = new AbortController();

  constructor(broker: Broker, driver: LinkDriver<Session>, options: LinkOptions) {
    this.#failure = broker.failure(new Error('the connection is not open yet'));
    this.started = new Promise((resolve) => void this.#keepOpen(broker, driver, options, resolve));
  }

  get isUp(): boolean {
    return this.#session !== undefined && !this.#line.signal.aborted;
  }

  /** Throws the last failure while the link is down: nothing queues for a broker that may never return. */
  get session(): Session {
    if (this.#session === undefined) throw this.#failure;
    return this.#session;
  }

  close(): void {
    this.#closing.abort();
    this.#line.end();
  }

  async #keepOpen(
    broker: Broker,
    driver: LinkDriver<Session>,
    { timeout, heartbeat = DEFAULT_HEARTBEAT }: LinkOptions,
    onStarted: () => void,
  ): Promise<void> {
    const { signal: closed } = this.#closing;
    const reported = new Set<string>();
    for (let delay = FIRST_RETRY; !closed.aborted; delay = Math.min(delay * 2, SLOWEST_RETRY)) {
      const line = (this.#line = new Line(broker, timeout));
      try {
        const session = (this.#session = await driver.open(line));
        void Promise.resolve(driver.catchUp?.()).then(onStarted);
        for (;;) {
          await line.idle(heartbeat);
          await driver.check(session);
          // Not before a heartbeat, or a broker that accepts and then drops would be tried at full speed.
          delay = FIRST_RETRY;
          reported.clear();
        }
      } catch (cause) {
        line.end(cause);
      }
      this.#session = undefined;
      const { message } = (this.#failure = line.signal.reason as Error);
      if (!closed.aborted && !reported.has(message) && reported.size < MOST_FAILURES_REPORTED) {
        reported.add(message);
        driver.report(this.#failure);
      }
      onStarted();
      // Spread out, so that a fleet does not come back all at once.
      await sleep(delay * (1 - Math.random() / 2), undefined, { ref: false, signal: closed }).catch(ignore);
    }
  }
}
