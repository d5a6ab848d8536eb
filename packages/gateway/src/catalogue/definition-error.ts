/** A predicate or filter that cannot be built as it is written. Whoever reads the file adds the line. */
export class DefinitionError extends Error {
  /** @param argument The key under `args` that is at fault, as it was written, if one is. */
  constructor(
    message: string,
    readonly argument?: string,
  ) {
    super(message);
  }
}
DefinitionError.prototype.name = 'DefinitionError';
