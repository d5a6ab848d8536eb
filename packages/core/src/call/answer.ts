/** Where a call's outcome goes. */
export interface Answer {
  succeed(value: unknown): void;
  fail(error: unknown): void;
}

enum Outcome {
  Pending,
  Value,
  Error,
}

/** The answer of a method that returns once. It makes a promise only if the caller must be given one. */
export class ValueAnswer implements Answer {
  private outcome = Outcome.Pending;
  private content: unknown = undefined;
  private resolve: ((value: unknown) => void) | undefined = undefined;
  private reject: ((error: unknown) => void) | undefined = undefined;

  succeed(value: unknown): void {
    if (this.resolve !== undefined) return this.resolve(value);
    this.outcome = Outcome.Value;
    this.content = value;
  }

  fail(error: unknown): void {
    if (this.reject !== undefined) return this.reject(error);
    this.outcome = Outcome.Error;
    this.content = error;
  }

  /** Returns or throws what the method's caller gets. */
  give(promises: boolean): unknown {
    const { outcome, content } = this;
    if (outcome === Outcome.Value) return promises ? Promise.resolve(content) : content;
    if (outcome === Outcome.Error) {
      if (promises) return Promise.reject(content);
      throw content;
    }
    return new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
  }
}
