export type Fallback = (instance: unknown, args: unknown[], error: unknown) => unknown;

/** What a fallback gives, or resolves to, when it finds that there is none, as one that is made by a factory may. */
export const NO_FALLBACK = Symbol('no fallback');
