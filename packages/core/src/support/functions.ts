/** Any function of a user's. `any` lets an inline callback leave its parameters unannotated. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type AnyFunction<Result = unknown> = (...args: any[]) => Result;

export function isObject(value: unknown): value is object {
  return (typeof value === 'object' && value !== null) || typeof value === 'function';
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && typeof (value as Partial<PromiseLike<unknown>>).then === 'function';
}

export function doNothing(): void {}
