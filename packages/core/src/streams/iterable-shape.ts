import { Pass } from './pass.js';
import type { Source, Step } from './source.js';

/** An iterator that is dropped half-way, as in `await stream().next()`, would hold its slot for ever. */
const dropped = new FinalizationRegistry<Pass>((pass) => pass.forsake());

/** Outside the class, so that the pass's callback cannot keep its iterator alive. */
function newPass(source: Source, running: Set<Pass>): Pass {
  const pass: Pass = new Pass(source, () => {
    running.delete(pass);
    dropped.unregister(pass);
  });
  return pass;
}

/** What the caller holds: both the stream, and the iterator of each loop over it. */
class StreamIterator implements AsyncIterableIterator<unknown> {
  readonly #source: Source;
  readonly #running: Set<Pass>;
  readonly #isStream: boolean;
  readonly #pass: Pass;

  constructor(source: Source, running: Set<Pass> | undefined) {
    this.#source = source;
    this.#running = running ?? new Set();
    this.#isStream = running === undefined;
    this.#pass = newPass(source, this.#running);
  }

  /** Untouched, the stream gives each loop a pass of its own. Once stepped by hand, it goes on from there. */
  [Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    const isUntouched = this.#isStream && !this.#pass.isStarted && !this.#pass.isEnded;
    return isUntouched ? new StreamIterator(this.#source, this.#running) : this;
  }

  next(sent?: unknown): Promise<Step> {
    const pass = this.#pass;
    if (!pass.isStarted && !pass.isEnded) {
      this.#running.add(pass);
      dropped.register(this, pass, pass);
    }
    return pass.take(sent);
  }

  /** On the stream itself, it ends the loops over it too, as a generator's does. */
  async return(value?: unknown): Promise<Step> {
    const passes = new Set(this.#isStream ? this.#running : []).add(this.#pass);
    await Promise.all(Array.from(passes, (pass) => pass.close()));
    return { done: true, value: await value };
  }

  async throw(error?: unknown): Promise<Step> {
    if (this.#pass.isStarted) return this.#pass.raise(error);
    await this.return();
    throw error;
  }
}

// What every async generator inherits, such as `Symbol.asyncDispose` where Node has it.
const asyncIteratorPrototype: unknown = Object.getPrototypeOf(
  Object.getPrototypeOf(async function* () {}.prototype),
);
Object.setPrototypeOf(StreamIterator.prototype, asyncIteratorPrototype as object);

export function iterableOf(source: Source): AsyncIterableIterator<unknown> {
  return new StreamIterator(source, undefined);
}
