import { type ConfigWarning, HystrixConfigException, type Place } from '@hystrix-ts/config';
import { describe, didYouMeanIfClose } from '@hystrix-ts/core';
import { looseName } from '../catalogue/notation.js';
import { IN_CODE, type Setting } from './setting.js';

/** Looking for the nearest name is slow, so a file full of mistakes is not read to its end. */
const MOST_ERRORS = 50;
const MOST_WARNINGS = 100;

interface Subject {
  readonly key: string;
  readonly place: Place;
}

/** The message without the place that it begins with. */
export function faultOf({ message, file, line }: HystrixConfigException): string {
  return file === undefined
    ? message
    : message.slice(`${file}${line === undefined ? '' : `:${line}`}: `.length);
}

/** Collects what is wrong, so that one run names every mistake. */
export class Findings {
  private readonly errors = new Map<string, HystrixConfigException>();
  private readonly warned = new Map<string, ConfigWarning>();

  get warnings(): ConfigWarning[] {
    return [...this.warned.values()].sort(byPlace);
  }

  /** Gives `undefined` if `read` finds a mistake, and remembers the mistake. */
  attempt<Result>(read: () => Result): Result | undefined {
    if (this.isFull) return undefined;
    try {
      return read();
    } catch (error) {
      if (!(error instanceof HystrixConfigException)) throw error;
      this.errors.set(error.message, error);
      return undefined;
    }
  }

  warn({ key, place: { file, line } }: Subject, message: string | (() => string)): void {
    if (this.warned.size >= MOST_WARNINGS) return;
    const text = typeof message === 'string' ? message : message();
    this.warned.set(`${file}:${line}:${text}`, { key, file, line, message: text });
  }

  /** A file may hold what only Spring reads. Code has no such excuse. */
  stray(setting: Setting, cure: () => string): void {
    const message = (): string => `There is no setting ${describe(setting.key)}.${cure()}`;
    if (setting.place !== IN_CODE) return this.warn(setting, message);
    this.attempt(() => {
      throw new HystrixConfigException(message(), IN_CODE);
    });
  }

  straysUnder(parent: Setting, names: readonly string[]): void {
    const known = new Set(names.map(looseName));
    for (const child of parent.children) {
      if (!known.has(looseName(child.name))) this.stray(child, () => didYouMeanIfClose(child.name, names));
    }
  }

  unsupported(setting: Setting, advice = ''): void {
    this.warn(setting, `${describe(setting.key)} is not supported, and is ignored.${advice && ` ${advice}`}`);
  }

  /** Takes over the other's errors, as warnings that end in `excuse` if there is one. */
  absorb(other: Findings, excuse?: string): void {
    for (const { key, message, ...place } of other.warned.values()) this.warn({ key, place }, message);
    for (const error of other.errors.values()) {
      if (excuse === undefined) this.errors.set(error.message, error);
      else this.warn({ key: '', place: error as Place }, `${faultOf(error)} ${excuse}`);
    }
  }

  get isFull(): boolean {
    return this.errors.size >= MOST_ERRORS;
  }

  get hasErrors(): boolean {
    return this.errors.size > 0;
  }

  /** One exception with a line for each error. Its `file` and `line` are those of the first. */
  throwErrors(): void {
    const [first, ...others] = [...this.errors.values()].sort(byPlace);
    if (first === undefined) return;
    const lines = [faultOf(first), ...others.map(({ message }) => message)].map((line) =>
      line.replaceAll('\n', '\\n'),
    );
    if (this.isFull) lines.push(`Reading stopped after ${MOST_ERRORS} errors.`);
    throw new HystrixConfigException(
      lines.join('\n'),
      first.file === undefined ? undefined : (first as Place),
    );
  }
}

function byPlace(a: Partial<Place> | HystrixConfigException, b: typeof a): number {
  return (a.file ?? '').localeCompare(b.file ?? '') || (a.line ?? 0) - (b.line ?? 0);
}
