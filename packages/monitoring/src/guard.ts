import { describe, warnOnce } from '@hystrix-ts/core';

/** Runs a task that calls a monitoring library, whose faults must never reach a command's caller. */
export function guarded<Result>(library: string, task: () => Result): Result | undefined {
  try {
    return task();
  } catch (error) {
    warnOnce(() => `${library} failed, which changes no call's result: ${describe(error)}`, library);
    return undefined;
  }
}
