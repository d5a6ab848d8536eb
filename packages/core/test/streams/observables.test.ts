import { currentCommand } from 'hystrix-ts/ambient';
import { defineCommand, HystrixRequestContext } from 'hystrix-ts/core';
import {
  BehaviorSubject,
  firstValueFrom,
  map,
  Observable,
  range,
  repeat,
  retry,
  Subject,
  take,
  throwError,
} from 'rxjs';
import { expect, test } from 'vitest';
import { countsOf, elapse, useFreshEngine } from '../support/harness.js';
import { boom, ONE_SLOT, read } from './support.js';

useFreshEngine();

const commandOf = (body, options = {}) =>
  defineCommand(body, { commandKey: 'feed', commandProperties: ONE_SLOT, ...options });

/** As Nest's `HttpService` gives: a request for each subscriber, with a value and completion in one turn. */
function request(send) {
  return new Observable((subscriber) => {
    send().then((response) => {
      subscriber.next(response);
      subscriber.complete();
    });
  });
}

test('firstValueFrom of a request is a success, and is cached', () =>
  HystrixRequestContext.run(async () => {
    let sent = 0;
    const get = commandOf(() => request(async () => ++sent).pipe(map(String)), { cacheKey: () => 'key' });
    expect([await firstValueFrom(get()), await firstValueFrom(get())]).toEqual(['1', '1']);
    expect(countsOf('feed')).toEqual({ EMIT: 1, SUCCESS: 1, RESPONSE_FROM_CACHE: 1 });
  }));

test('firstValueFrom of an endless stream has ended the call by the time it resolves', async () => {
  const subject = new BehaviorSubject('a');
  const feed = commandOf(() => subject);
  for (let count = 1; count <= 2; count++) {
    expect(await firstValueFrom(feed())).toBe('a');
    expect([subject.observed, countsOf('feed')]).toEqual([false, { EMIT: count, CANCELLED: count }]);
  }
});

test('the slot is free for a subscriber who comes straight back', () => {
  const feed = commandOf(() => new BehaviorSubject('a'));
  expect(read(feed().pipe(take(1), repeat(3))).seen).toEqual(['a', 'a', 'a', 'complete']);
  const failing = commandOf(() => throwError(() => boom), { commandKey: 'failing' });
  expect(read(failing().pipe(retry(2))).seen).toEqual([boom]);
  expect(countsOf('failing').FAILURE).toBe(3);
});

test.each([1, 3])('take(%i) stops an endless synchronous source', (count) => {
  const feed = commandOf(() => range(0, Infinity));
  expect(read(feed().pipe(take(count))).seen).toHaveLength(count + 1);
  expect(countsOf('feed')).toEqual({ EMIT: count, CANCELLED: 1 });
});

test('no fallback runs for a subscriber who left on the first value', () => {
  const subject = new Subject();
  read(commandOf(() => subject, { fallback: () => 'f' })().pipe(take(1)));
  subject.next('a');
  subject.error(boom);
  expect(countsOf('feed')).toEqual({ EMIT: 1, CANCELLED: 1 });
});

test("a value sent in answer to the timeout's abort is dropped", async () => {
  const answersAbort = new Observable((subscriber) =>
    currentCommand().signal.addEventListener('abort', () => subscriber.next('late')),
  );
  const { seen } = read(commandOf(() => answersAbort, { timeout: 10, fallback: () => 'f' })());
  await elapse(10);
  expect(seen).toEqual(['f', 'complete']);
  expect(countsOf('feed')).toEqual({ TIMEOUT: 1, FALLBACK_EMIT: 1, FALLBACK_SUCCESS: 1 });
});

test('a teardown that throws keeps no slot', () => {
  const feed = commandOf(
    () =>
      new Observable(() => () => {
        throw boom;
      }),
  );
  for (let count = 0; count < 2; count++) read(feed()).leave();
  expect(countsOf('feed')).toEqual({ CANCELLED: 2 });
});

test("the result is of RxJS's own class, declared or not", () => {
  for (const executionType of [undefined, 'OBSERVABLE'])
    expect(commandOf(() => new Subject(), { executionType })().constructor).toBe(Observable);
});
