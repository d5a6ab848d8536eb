import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { hystrixStream } from 'hystrix-ts/stream';
import { expect, it, vi } from 'vitest';
import { elapse, useFreshEngine } from '../../../core/test/support/harness.js';
import { connect, FakeClient } from './client.js';

useFreshEngine();

/** Each has one frame, since it uses no pool. */
function useCommands(count) {
  const commandProperties = { 'execution.isolation.strategy': 'SEMAPHORE' } as const;
  for (let number = 0; number < count; number++)
    defineCommand(() => number, { commandKey: `command${number}`, commandProperties })();
}

it('sends a round at once and then twice a second', async () => {
  useCommands(1);
  const began = Date.now();
  const client = connect();
  await elapse(1600);
  expect(client.takeFrames().map(({ currentTime }) => currentTime - began)).toEqual([0, 500, 1000, 1500]);
});

it('pings while there is nothing to tell, also after a reset', async () => {
  const client = connect();
  expect(client.takeText()).toBe('ping: \n\n');
  for (const _generation of [1, 2]) {
    useCommands(1);
    await elapse(500);
    expect(client.takeFrames()).toMatchObject([{ name: 'command0', rollingCountSuccess: 1 }]);
    Hystrix.reset();
    await elapse(500);
    expect(client.takeText()).toBe('ping: \n\n');
  }
});

it.each([
  ['?delay=2000', 3],
  ['?cluster=a&delay=1000', 5],
  ['?delay=1', 9],
  ['?delay=soon', 9],
  ['?delay=-2000', 9],
])('with %s, sends %i rounds in four seconds and is never silent', async (query, rounds) => {
  useCommands(1);
  const client = connect(hystrixStream(), `/${query}`);
  await elapse(4000);
  expect(client.chunks).toHaveLength(9);
  expect(client.takeFrames()).toHaveLength(rounds);
});

it('has a timer only while somebody listens', () => {
  const handler = hystrixStream();
  expect(vi.getTimerCount()).toBe(0);
  const clients = [connect(handler), connect(handler), connect()];
  expect(vi.getTimerCount()).toBe(1);
  for (const client of clients) client.end();
  expect(vi.getTimerCount()).toBe(0);
});

it('writes a round once for all listeners', async () => {
  useCommands(2);
  const [first, second] = [connect(), connect()];
  await elapse(500);
  expect(second.chunks.at(-1)).toBe(first.chunks.at(-1));
  expect(second.takeFrames()).toHaveLength(2);
});

it('drops whole rounds for a client that is behind, and for no other', async () => {
  useCommands(120);
  const [slow, quick] = [connect(), connect()];
  await elapse(100);
  for (const client of [slow, quick]) client.takeText();
  slow.hasRoom = false;
  await elapse(5000);
  expect([slow.takeFrames().length, quick.takeFrames().length]).toEqual([120, 1200]);

  slow.hasRoom = true;
  slow.emit('drain');
  await elapse(500);
  expect(slow.takeFrames()).toHaveLength(120);
});

it('makes no frames while every client is behind', async () => {
  useCommands(1);
  connect(hystrixStream(), '/', Object.assign(new FakeClient(), { hasRoom: false }));
  const stringify = vi.spyOn(JSON, 'stringify');
  await elapse(2000);
  expect(stringify).not.toHaveBeenCalled();
});

it('lets the event loop turn within a round of thousands, even across a reset', async () => {
  useCommands(2000);
  const client = connect();
  expect(client.takeFrames()).toHaveLength(50);
  Hystrix.reset();
  await elapse(400);
  expect(new Set(client.takeFrames().map(({ name }) => name)).size).toBe(1950);
});

it('gives up a round when its last listener leaves', () => {
  useCommands(200);
  connect().end();
  expect(vi.getTimerCount()).toBe(0);
});

it('drops a client whose response throws, even at once, and serves the others', async () => {
  useCommands(1);
  const handler = hystrixStream({ maxConcurrentConnections: 1 });
  const broken = Object.assign(new FakeClient(), { write: () => JSON.parse('{') });
  connect(handler, '/', broken);
  expect(broken.destroyed).toBe(true);
  const next = connect(handler);
  await elapse(500);
  expect(next.takeFrames()).toHaveLength(2);
});

it.each([0, 1.5, '5', null])('refuses %o as a number of connections', (maxConcurrentConnections) => {
  expect(() => hystrixStream({ maxConcurrentConnections })).toThrow(
    'hystrixStream: maxConcurrentConnections must be a whole number above 0',
  );
});
