import { describe } from '@hystrix-ts/core';
import { splitOutsideBraces } from '../patterns/braces.js';
import { DefinitionError } from './definition-error.js';
import type { Kind } from './factory.js';
import { looseName } from './notation.js';
import { statusOf } from './statuses.js';

export function refuse(expected: string, written: unknown, advice = ''): never {
  throw new DefinitionError(`must be ${expected}, not ${describe(written)}.${advice}`);
}

/** A kind that is written as one text. `parse` gives `undefined` for a text that is not as `expected`. */
export function scalar<Value, Written = string>(
  expected: string,
  parse: (text: string) => Value | undefined,
): Kind<Value, Written> {
  return {
    read(written) {
      if (typeof written === 'object' || typeof written === 'function') refuse(expected, written);
      return parse(String(written)) ?? refuse(expected, written);
    },
  };
}

export const text: Kind<string> = scalar('text', (written) => written);

/** Text that is not blank, trimmed. */
export const name: Kind<string> = scalar('some text', (written) => written.trim() || undefined);

export const headerName: Kind<string> = scalar("a header's name", (written) =>
  /^[\w!#$%&'*+.^`|~-]+$/.test(written.trim()) ? written.trim() : undefined,
);

export function integer(least = 0, most = Number.MAX_SAFE_INTEGER): Kind<number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  return scalar(`a whole number ${range}`, (written) => {
    const value = /^\s*[+-]?\d+\s*$/.test(written) ? Number(written) : NaN;
    return value >= least && value <= most ? value : undefined;
  });
}

export function decimal(least: number, most: number): Kind<number> {
  return scalar(`a number from ${least} to ${most}`, (written) => {
    const value = written.trim() === '' ? NaN : Number(written);
    return value >= least && value <= most ? value : undefined;
  });
}

export const boolean: Kind<boolean> = scalar('true or false', (written) => {
  if (/^\s*(true|on|yes|1)\s*$/i.test(written)) return true;
  return /^\s*(false|off|no|0)\s*$/i.test(written) ? false : undefined;
});

function quantity(written: string, units: ReadonlyMap<string, number>): number | undefined {
  const [, amount, unit = ''] = /^\+?(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(written.trim().toLowerCase()) ?? [];
  const value = Number(amount) * (units.get(unit) ?? NaN);
  return Number.isFinite(value) ? value : undefined;
}

const MILLISECONDS = new Map(
  Object.entries({ '': 1, ns: 1e-6, us: 1e-3, ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }),
);

function isoDuration(written: string): number | undefined {
  const parts = /^P(?=.)(\d+D)?(?:T(?=.)(\d+H)?(\d+M)?(\d+(?:\.\d+)?S)?)?$/i.exec(written.trim());
  return parts?.slice(1).reduce((sum, part = '0') => sum + quantity(part, MILLISECONDS)!, 0);
}

/** Milliseconds, from `500`, `500ms`, `2s` or `PT2S`. */
export function parseDuration(written: string): number | undefined {
  return quantity(written, MILLISECONDS) ?? isoDuration(written);
}

export const duration: Kind<number, number | string> = scalar(
  'a duration such as 500ms or 2s',
  parseDuration,
);

const BYTES = new Map(Object.entries({ '': 1, b: 1, kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30, tb: 2 ** 40 }));

export const dataSize: Kind<number, number | string> = scalar('a size such as 5000 or 5MB', (written) => {
  const bytes = quantity(written, BYTES);
  return bytes && Math.floor(bytes);
});

export const status: Kind<number, number | string> = scalar('a status such as 404 or NOT_FOUND', statusOf);

export function choice<const Name extends string>(...names: Name[]): Kind<Name> {
  return scalar(`one of ${names.join(', ')}`, (written) =>
    names.find((name) => looseName(name) === looseName(written.trim())),
  );
}

function itemsOf(written: string): string[] {
  return splitOutsideBraces(written, ',')
    .map((item) => item.trim())
    .filter((item) => item !== '');
}

/** From a list, or from one text with commas. */
export function list<V, W>(item: Kind<V, W>): Kind<readonly V[], W | readonly W[]> {
  return {
    isList: true,
    read(written, context) {
      const items: unknown[] = typeof written === 'string' ? itemsOf(written) : [written].flat();
      return items.map((each) => item.read(each, context));
    },
  };
}
