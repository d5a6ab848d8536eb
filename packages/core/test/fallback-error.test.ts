import { defineCommand } from 'hystrix-ts/core';
import { describe, expect, test } from 'vitest';
import { countsOf, useFreshEngine } from './support/harness.js';

useFreshEngine();

describe("the fallback's error follows the declared parameters", () => {
  const error = new Error('boom');
  const reject = (...used) => Promise.reject(error, used);

  test.each([
    ['an omitted argument', (id, locale) => reject(id, locale), ['id'], ['id', undefined, error]],
    [
      'an omitted argument with a default',
      (id, locale = 'en') => reject(id, locale),
      ['id'],
      ['id', undefined, error],
    ],
    [
      'a given argument with a default',
      (id, locale = 'en') => reject(id, locale),
      ['id', 'fr'],
      ['id', 'fr', error],
    ],
    [
      'a default with commas',
      (id, { a, b } = { a: ',', b: [1, 2] }) => reject(id, a, b),
      ['id'],
      ['id', undefined, error],
    ],
    ['extra arguments', (id) => reject(id), ['id', 0, ['id']], ['id', error]],
    ['a rest parameter', (id, ...tags) => reject(id, tags), ['id', 'x', 'y'], ['id', 'x', 'y', error]],
  ])('with %s', async (_, body, args, expected) => {
    expect(
      await defineCommand(body, { commandKey: 'a', fallback: (...received) => received })(...args),
    ).toEqual(expected);
  });
});

describe.each([[undefined], [null], ['text'], [0], [Symbol('odd')], [Object.create(null)]])(
  'a body that throws %o',
  (thrown) => {
    const throwIt = () => {
      throw thrown;
    };

    test('hands it to the caller unchanged', async () => {
      await expect(defineCommand(async () => throwIt(), { commandKey: 'odd' })()).rejects.toBe(thrown);
      expect(countsOf('odd')).toEqual({ FAILURE: 1, FALLBACK_MISSING: 1, EXCEPTION_THROWN: 1 });
    });

    test('hands it to the fallback unchanged', () => {
      const [received] = defineCommand(throwIt, {
        ignoreExceptions: [RangeError],
        fallback: (error) => [error],
      })();
      expect(received).toBe(thrown);
      expect(countsOf('throwIt')).toEqual({ FAILURE: 1, FALLBACK_SUCCESS: 1 });
    });

    test('has it wrapped on request', () => {
      expect(defineCommand(throwIt, { raiseHystrixExceptions: true })).toThrow(
        expect.objectContaining({ failureType: 'COMMAND_EXCEPTION', cause: thrown }),
      );
    });
  },
);
