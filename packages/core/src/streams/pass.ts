import { Lifetime, type Sink, type Source } from './source.js';

export type Step = IteratorResult<unknown, unknown>;

interface Taker {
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
  private askForMore: (() => void) | undefined = undefined;
  private isForsaken = false;

  constructor(
    private readonly source: Source,
    private readonly onEnd: () => void,
  ) {}

  get isEnded(): boolean {
    return this.ending !== undefined;
  }

  take(): Promise<Step> {
    return new Promise((resolve, reject) => {
      this.takers.push({ resolve, reject });
      this.serve();
      if (this.takers.length === 0) return;
      if (this.isStarted) return this.askForMore?.();
      this.isStarted = true;
      this.source(this, this.lifetime);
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

  next(value: unknown): Promise<void> | undefined {
    this.surplus.push(value);
    this.serve();
    if (this.takers.length > 0) return undefined;
    if (this.isForsaken) return void this.close();
    return new Promise((resolve) => (this.askForMore = resolve));
  }

  complete(returned?: unknown): void {
    this.end((taker) => taker.resolve({ done: true, value: returned }));
  }

  error(error: unknown): void {
    this.end((taker) => taker.reject(error));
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
