import { HystrixDefinitionException } from '@hystrix-ts/core';
import { type Class, hasCommands, isClass } from '@hystrix-ts/decorators';

/** Gathers definition errors, so that one start shows those of every service. */
export class Findings {
  private readonly errors = new Map<string, HystrixDefinitionException>();

  add(error: unknown): void {
    if (!(error instanceof HystrixDefinitionException)) throw error;
    this.errors.set(error.message, error);
  }

  check(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.add(error);
    }
  }

  throwIfAny(): void {
    const errors = [...this.errors.values()];
    if (errors.length === 0) return;
    if (errors.length === 1) throw errors[0];
    const lines = errors.map(({ message }) => `\n- ${message}`).join('');
    throw new HystrixDefinitionException(`There are ${errors.length} definition errors:${lines}`, {
      cause: new AggregateError(errors),
    });
  }
}

export function isCommandClass(value: unknown): value is Class {
  return isClass(value) && hasCommands(value);
}

/** Reads nothing from the value itself, since containers also hold proxies that throw on an unknown name. */
export function commandClassOf(value: unknown): Class | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const type: unknown = (Object.getPrototypeOf(value) as object | null)?.constructor;
  return isCommandClass(type) ? type : undefined;
}

export function unresolvedFallback(service: Class, fallback: Class, cause: unknown, cure: string): Error {
  const reason = cause instanceof Error ? cause.message : String(cause);
  return new HystrixDefinitionException(
    `${service.name}: its fallback ${fallback.name} cannot be made. ${cure} Cause: ${reason}`,
    { cause },
  );
}
