import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { defineCommand, HystrixRequestCache, HystrixRequestContext } from 'hystrix-ts/core';
import { expect, test } from 'vitest';
import { useFreshEngine } from './support/harness.js';

useFreshEngine();

const RUNS = { seed: 20_121_126, numRuns: 500 };

// Few values, and text that looks like an encoding of the others, so that near misses are common.
const text = fc.string({ unit: fc.constantFrom(...'01a,:;"\\[]{}#\0'), maxLength: 3 });
const primitive = fc.oneof(
  text,
  fc.constantFrom(0, -0, 1, 10, NaN, Infinity, 0n, 1n, true, false, null, undefined),
  fc.constantFrom('null', 'undefined', 'true', 'NaN', '1n', '[object Object]', '\ud800', '\ufffd'),
);
const few = { maxLength: 3 };
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: 'small' },
    primitive,
    fc.nat(1).map((time) => new Date(time)),
    fc
      .array(fc.nat(1), few)
      .chain((bytes) => fc.constantFrom(Uint8Array.from(bytes), Uint16Array.from(bytes))),
    fc.array(tie('value'), few),
    fc.array(fc.tuple(text, tie('value')), few).map((entries) => Object.fromEntries(entries)),
    fc.array(fc.tuple(primitive, tie('value')), few).map((entries) => new Map(entries)),
    fc.array(tie('value'), few).map((members) => new Set(members)),
  ),
}));
const key = value.filter((candidate) => candidate !== null && candidate !== undefined);

/** A deep copy in which every object, map and set is filled in the opposite order. */
function reordered(original) {
  const entries = (pairs) => [...pairs].reverse().map(([name, member]) => [name, reordered(member)]);
  if (Array.isArray(original)) return original.map(reordered);
  if (original instanceof Set) return new Set([...original].reverse().map(reordered));
  if (original instanceof Map) return new Map(entries(original));
  if (original?.constructor === Object) return Object.fromEntries(entries(Object.entries(original)));
  return structuredClone(original);
}

/** Answers with a box around the key for which its body ran. */
const lookUp = defineCommand((asked) => ({ asked }), { commandKey: 'lookUp', cacheKey: (asked) => asked });

function checkInRequest(arbitrary, check) {
  fc.assert(
    fc.property(arbitrary, (input) => HystrixRequestContext.run(() => check(input))),
    RUNS,
  );
}

test('unequal keys never share an entry', () => {
  checkInRequest(fc.array(key, { minLength: 60, maxLength: 60 }), (keys) => {
    const answeredWrongly = keys.filter((asked) => !isDeepStrictEqual(lookUp(asked).asked, asked));
    expect(answeredWrongly).toEqual([]);
  });
});

test('text never shares an entry with the same text split elsewhere', () => {
  checkInRequest(fc.array(text, { minLength: 2, maxLength: 3 }), (parts) => {
    const whole = parts.join('');
    const splits = Array.from({ length: whole.length + 1 }, (_, at) => [whole.slice(0, at), whole.slice(at)]);
    const keys = [whole, [whole], JSON.stringify(splits[0]), ...splits];
    expect(new Set(keys.map((asked) => lookUp(asked))).size).toBe(keys.length);
  });
});

test('equal content shares an entry, in any order', () => {
  checkInRequest(key, (asked) => {
    expect(lookUp(reordered(asked))).toBe(lookUp(asked));
  });
});

test('equal content removes an entry', () => {
  checkInRequest(key, (asked) => {
    const before = lookUp(asked);
    HystrixRequestCache.clear('lookUp', reordered(asked));
    expect(lookUp(asked)).not.toBe(before);
  });
});
