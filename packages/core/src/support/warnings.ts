const MOST_WARNINGS = 1000;
const given = new Set<string>();

/** Emits a process warning, at most once for each topic. */
export function warnOnce(message: string, topic: string = message): void {
  if (given.has(topic) || given.size >= MOST_WARNINGS) return;
  given.add(topic);
  process.emitWarning(message, 'HystrixWarning');
}

export function forgetWarnings(): void {
  given.clear();
}
