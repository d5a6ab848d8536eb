import type { Broker } from './broker.js';

const DEFAULT_TIMEOUT = 3000;
/** A timeout passes in steps, so that a process that was too busy to read an answer does not blame the broker. */
const STEPS = 4;

/** One attempt to talk to a broker, from its first byte to its first failure. Its sockets end with `signal`. */
export class Line {
  readonly broker: Broker;
  readonly #timeout: number;
  readonly #life = new AbortController();
  readonly #waiters = new Set<(failure: unknown) => void>();

  constructor(broker: Broker, timeout: number = DEFAULT_TIMEOUT) {
    this.broker = broker;
    this.#timeout = timeout;
  }

  get signal(): AbortSignal {
    return this.#life.signal;
  }

  /** Only the first cause counts. Whoever waits on the line gets it. */
  readonly end = (cause?: unknown): void => {
    if (this.signal.aborted) return;
    this.#life.abort(this.broker.failure(cause));
    for (const reject of this.#waiters) reject(this.signal.reason);
  };

  /** Sends a request, and ends the line if no answer comes in time. Only this keeps the process alive. */
  async ask<Answer>(request: () => Promise<Answer>): Promise<Answer> {
    let steps = 0;
    const timer = setInterval(() => {
      if (++steps === STEPS) this.end(new Error(`no answer within the timeout of ${this.#timeout} ms`));
    }, this.#timeout / STEPS);
    return this.#whileOpen(request, timer);
  }

  /** Lets time pass, without keeping the process alive. */
  async idle(milliseconds: number): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const passed = new Promise<void>((resolve) => (timer = setTimeout(resolve, milliseconds).unref()));
    return this.#whileOpen(() => passed, timer);
  }

  async #whileOpen<Result>(work: () => Promise<Result>, timer: NodeJS.Timeout | undefined): Promise<Result> {
    let waiter!: (failure: unknown) => void;
    try {
      this.signal.throwIfAborted();
      return await new Promise<Result>((resolve, reject) => {
        this.#waiters.add((waiter = reject));
        work().then(resolve, reject);
      });
    } catch (cause) {
      throw this.broker.failure(cause);
    } finally {
      this.#waiters.delete(waiter);
      clearTimeout(timer);
    }
  }
}

/** For one task, such as a command of the CLI: no retry, and nothing left open. */
export async function withLine<Result>(
  broker: Broker,
  timeout: number | undefined,
  task: (line: Line) => Promise<Result>,
): Promise<Result> {
  const line = new Line(broker, timeout);
  try {
    return await task(line);
  } finally {
    line.end();
  }
}
