import { Lifetime, type Pause, type Reply, type Sink, type Source, type Step } from './source.js';

interface Taker {
  reply?: Reply | undefined;
  resolve(step: Step): void;
  reject(error: unknown): void;
}

const finish = (taker: Taker): void => taker.resolve({ done: true, value: undefined });

/** One pass over a source, which starts with the first `take` and is asked for no more than is taken. */
export class Pass implements Sink {
  isStarted = false;
  private readonly lifetime = new Lifetime();
  /** Values that came unasked, from a source that cannot wait. */
  private readonly surplus: unknown[] = [];
  private readonly takers: Taker[] = [];
  private ending: ((taker: Taker) => void) | undefined = undefined;
  private askForMore: ((reply: Reply | undefined) => void) | undefined = undefined;
  private canCatch = false;
  private isForsaken = false;

  constructor(
    private readonly source: Source,
    private readonly onEnd: () => void,
  ) {}

  get isEnded(): boolean {
    return this.ending !== undefined;
  }

  /** `sent` becomes the result of the `yield` at which a generator waits. */
  take(sent: unknown): Promise<Step> {
    const reply: Reply | undefined = sent === undefined ? undefined : (iterator) => iterator.next(sent);
    return new Promise((resolve, reject) => this.enlist({ resolve, reject, reply }));
  }

  /** Throws into a generator that waits at a `yield`. An error that it lets out is the reader's, and no failure. */
  async raise(error: unknown): Promise<Step> {
    if (!this.canCatch || this.isEnded || this.takers.length > 0) {
      await this.close();
      throw error;
    }
    return new Promise((resolve, reject) => {
      const reply: Reply = async (iterator) => {
        try {
          return await iterator.throw!(error);
        } catch (thrown) {
          reject(thrown);
          void this.close();
          return { done: true, value: undefined };
        }
      };
      this.enlist({ resolve, reject, reply });
    });
  }

  close(): Promise<unknown> {
    this.surplus.length = 0;
    this.ending = finish;
    this.serve();
    this.onEnd();
    return this.lifetime.end();
  }

  /** Nobody can ask again, so the pass closes once those who have asked are served. */
  forsake(): void {
    this.isForsaken = true;
    if (this.takers.length === 0) void this.close();
  }

  next(value: unknown, canCatch: boolean = false): Pause {
    this.canCatch = canCatch;
    this.surplus.push(value);
    this.serve();
    const waiting = this.takers[0];
    if (waiting !== undefined) return waiting.reply && Promise.resolve(waiting.reply);
    if (this.isForsaken) return void this.close();
    return new Promise((resolve) => (this.askForMore = resolve));
  }

  complete(returned?: unknown): void {
    this.end((taker) => taker.resolve({ done: true, value: returned }));
  }

  error(error: unknown): void {
    this.end((taker) => taker.reject(error));
  }

  private enlist(taker: Taker): void {
    this.takers.push(taker);
    this.serve();
    if (this.takers.length === 0) return;
    if (this.isStarted) return this.askForMore?.(taker.reply);
    this.isStarted = true;
    this.source(this, this.lifetime);
  }

  private end(ending: (taker: Taker) => void): void {
    if (this.isEnded) return;
    this.ending = ending;
    this.serve();
    this.onEnd();
  }

  private serve(): void {
    const { takers, surplus } = this;
    while (takers.length > 0 && surplus.length > 0)
      takers.shift()!.resolve({ done: false, value: surplus.shift() });
    while (takers.length > 0 && this.ending !== undefined) {
      this.ending(takers.shift()!);
      this.ending = finish;
    }
  }
}
