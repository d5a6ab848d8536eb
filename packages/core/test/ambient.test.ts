import { currentCommand, tryCurrentCommand } from 'hystrix-ts/ambient';
import { defineCommand } from 'hystrix-ts/core';
import { expect, test } from 'vitest';
import { never, outcomeOf, perform, sleep, useFreshEngine, watch } from './support/harness.js';

useFreshEngine();

const currentKey = () => tryCurrentCommand()?.commandKey;

test('outside a command, currentCommand throws and tryCurrentCommand gives undefined', async () => {
  await defineCommand(perform)();
  expect(currentCommand).toThrow(/outside a command.*tryCurrentCommand/);
  expect(tryCurrentCommand()).toBeUndefined();
});

test('a synchronous body sees its command', () => {
  expect(defineCommand(currentKey)()).toBe('currentKey');
});

test('the innermost command is current, after any await', async () => {
  const inner = defineCommand(perform, { commandKey: 'inner' });
  const outer = defineCommand(perform, { commandKey: 'outer' });
  const call = outer(async () => [currentKey(), await inner(() => sleep(5).then(currentKey)), currentKey()]);
  expect(await outcomeOf(call)).toEqual({ value: ['outer', 'inner', 'outer'] });
});

test('a queued call sees itself, not the call whose slot it took', async () => {
  const pool = { threadPoolKey: 'pool', threadPoolProperties: { coreSize: 1, maxQueueSize: 1 } };
  watch(defineCommand(perform, { commandKey: 'first', ...pool })(() => sleep(5)));
  const queued = defineCommand(perform, { commandKey: 'second', ...pool })(currentKey);
  expect(await outcomeOf(queued)).toEqual({ value: 'second' });
});

test('a call has one signal', async () => {
  const signal = () => currentCommand().signal;
  const { value } = await outcomeOf(
    defineCommand(perform)(async () => [signal(), await sleep(5).then(signal)]),
  );
  expect(value[0]).toBeInstanceOf(AbortSignal);
  expect(value[1]).toBe(value[0]);
});

test('a signal first read after the timeout has aborted, with a TimeoutError', async () => {
  let late;
  const command = defineCommand(perform, { timeout: 10, fallback: () => sleep(100) });
  await outcomeOf(command(() => sleep(50).then(() => (late = currentCommand().signal))));
  expect(late.reason).toBeInstanceOf(DOMException);
  expect(late.reason.name).toBe('TimeoutError');
});

test('the fallback sees what happened, and a signal that has not aborted', async () => {
  const fallback = async () => {
    await sleep(5);
    const { commandKey, events, signal } = currentCommand();
    return { commandKey, events, isAborted: signal.aborted };
  };
  const call = defineCommand(perform, { fallback })(() => (currentCommand().signal, never()));
  expect((await outcomeOf(call)).value).toEqual({
    commandKey: 'perform',
    events: ['TIMEOUT'],
    isAborted: false,
  });
});
