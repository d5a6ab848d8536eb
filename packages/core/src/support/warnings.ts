const MOST_WARNINGS = 1000;
const given = new Set<string>();

/** Emits a process warning, at most once for each topic. A message that is costly to word comes as a function. */
export function warnOnce(message: string | (() => string), topic: string = String(message)): void {
  if (given.has(topic) || given.size >= MOST_WARNINGS) return;
  given.add(topic);
  process.emitWarning(typeof message === 'string' ? message : message(), 'HystrixWarning');
}

export function forgetWarnings(): void {
  given.clear();
}
