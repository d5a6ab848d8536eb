import { Lifetime, type Sink, type Source } from './source.js';

type Step = IteratorResult<unknown, unknown>;

const DONE: Step = Object.freeze({ done: true, value: undefined });

/** One pass over a source, which starts with the first `next` and is asked for no more than is taken. */
class Pass implements AsyncIterableIterator<unknown> {
  readonly #source: Source;
  readonly #lifetime = new Lifetime();
  /** Values that came unasked, from a source that cannot wait. */
  readonly #surplus: unknown[] = [];
  readonly #takers: { resolve(step: Step): void; reject(error: unknown): void }[] = [];
  #isStarted = false;
  #isEnded = false;
  #failure: { error: unknown } | undefined;
  #askForMore: (() => void) | undefined;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Untouched, the iterable gives each loop a pass of its own. Once stepped by hand, it goes on from there. */
  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    return this.#isStarted || this.#isEnded ? this : new Pass(this.#source);
  }

  next(): Promise<Step> {
    return new Promise((resolve, reject) => {
      this.#takers.push({ resolve, reject });
      this.#serve();
      if (this.#takers.length === 0) return;
      if (this.#isStarted) return this.#askForMore?.();
      this.#isStarted = true;
      this.#source(this.#sink(), this.#lifetime);
    });
  }

  async return(value?: unknown): Promise<Step> {
    this.#surplus.length = 0;
    this.#end(undefined);
    await this.#lifetime.end();
    return { done: true, value };
  }

  async throw(error?: unknown): Promise<Step> {
    await this.return();
    throw error;
  }

  #sink(): Sink {
    return {
      next: (value) => {
        this.#surplus.push(value);
        this.#serve();
        return this.#takers.length > 0 ? undefined : new Promise((resolve) => (this.#askForMore = resolve));
      },
      complete: () => this.#end(undefined),
      error: (error) => this.#end({ error }),
    };
  }

  #end(failure: { error: unknown } | undefined): void {
    this.#isEnded = true;
    this.#failure = failure;
    this.#serve();
  }

  #serve(): void {
    while (this.#takers.length > 0 && (this.#surplus.length > 0 || this.#isEnded)) {
      const taker = this.#takers.shift()!;
      if (this.#surplus.length > 0) taker.resolve({ done: false, value: this.#surplus.shift() });
      else if (this.#failure === undefined) taker.resolve(DONE);
      else {
        taker.reject(this.#failure.error);
        this.#failure = undefined;
      }
    }
  }
}

// What every async generator inherits, such as `Symbol.asyncDispose` where Node has it.
const asyncIteratorPrototype: unknown = Object.getPrototypeOf(
  Object.getPrototypeOf(async function* () {}.prototype),
);
Object.setPrototypeOf(Pass.prototype, asyncIteratorPrototype as object);

export function iterableOf(source: Source): AsyncIterableIterator<unknown> {
  return new Pass(source);
}
