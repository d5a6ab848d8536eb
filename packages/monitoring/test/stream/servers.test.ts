import { once } from 'node:events';
import { createServer, get } from 'node:http';
import http2 from 'node:http2';
import compression from 'compression';
import express from 'express';
import { defineCommand, Hystrix } from 'hystrix-ts/core';
import { hystrixStream } from 'hystrix-ts/stream';
import { afterEach, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { serve } from '../support/server.js';
import { framesIn } from './client.js';

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  Hystrix.reset();
  defineCommand(() => 'pong', { commandKey: 'ping' })();
});
afterEach(() => vi.useRealTimers());

function streamUntilTestEnds(options = undefined) {
  const handler = hystrixStream(options);
  onTestFinished(() => handler.close());
  return handler;
}

async function open(url, options = {}) {
  const [response] = await once(get(url, { agent: false, ...options }), 'response');
  return response;
}

async function firstFrame(body) {
  let text = '';
  while (framesIn(text).length === 0) text += (await once(body, 'data'))[0];
  return framesIn(text)[0];
}

/** `vi.waitFor` would move the fake interval on. */
async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 5));
}

it('serves server-sent events through node:http', async () => {
  const response = await open(await serve(createServer(streamUntilTestEnds())));
  expect(response.headers['content-type']).toBe('text/event-stream;charset=UTF-8');
  expect(response.headers['cache-control']).toContain('no-store');
  expect(await firstFrame(response)).toMatchObject({ name: 'ping', rollingCountSuccess: 1 });
  response.destroy();
  await until(() => vi.getTimerCount() === 0);
});

it("is not held back by Express's compression", async () => {
  const app = express().use(compression({ threshold: 0 }));
  app.get('/hystrix.stream', streamUntilTestEnds());
  const url = `${await serve(createServer(app))}/hystrix.stream`;
  const response = await open(url, { headers: { 'Accept-Encoding': 'gzip' } });
  expect(await firstFrame(response)).toMatchObject({ name: 'ping' });
});

it('works over HTTP/2', async () => {
  const session = http2.connect(await serve(http2.createServer(streamUntilTestEnds())));
  onTestFinished(() => session.destroy());
  const head = session.request({ ':method': 'HEAD' });
  expect((await once(head, 'response'))[0][':status']).toBe(200);
  const request = session.request();
  expect(await firstFrame(request)).toMatchObject({ name: 'ping' });
  request.close();
  await until(() => vi.getTimerCount() === 0);
});

it('answers HEAD with the headers alone, and refuses other methods', async () => {
  const url = await serve(createServer(streamUntilTestEnds()));
  const head = await fetch(url, { method: 'HEAD' });
  expect([head.status, head.headers.get('content-type')]).toEqual([200, 'text/event-stream;charset=UTF-8']);
  const post = await fetch(url, { method: 'POST' });
  expect([post.status, post.headers.get('allow')]).toEqual([405, 'GET, HEAD']);
  expect(vi.getTimerCount()).toBe(0);
});

it('answers 503 past five connections, until one leaves', async () => {
  const url = await serve(createServer(streamUntilTestEnds()));
  const admitted = await Promise.all([1, 2, 3, 4, 5].map(() => open(url)));
  expect(admitted.map(({ statusCode }) => statusCode)).toEqual([200, 200, 200, 200, 200]);
  const refused = await fetch(url);
  expect(refused.status).toBe(503);
  expect(await refused.text()).toContain('MaxConcurrentConnections reached: 5');
  admitted[0].destroy();
  await until(async () => (await open(url)).statusCode === 200);
});

it('keeps no place for a client that left while middleware was at work', async () => {
  const handler = streamUntilTestEnds();
  const server = createServer();
  const client = get(await serve(server)).on('error', () => {});
  const [request, response] = await once(server, 'request');
  client.destroy();
  await once(response, 'close');
  handler(request, response);
  expect(vi.getTimerCount()).toBe(0);
});

it('holds one round at most for a client that has stopped reading, and can still close', async () => {
  const name = 'x'.repeat(100_000);
  defineCommand(() => 'long', { commandKey: name })();
  const handler = streamUntilTestEnds();
  const server = createServer(handler);
  const served = once(server, 'request');
  (await open(await serve(server))).on('error', () => {}).pause();
  const [, response] = await served;
  for (let round = 0; round < 200; round++) {
    vi.advanceTimersByTime(500);
    await new Promise(setImmediate);
  }
  expect(response.writableLength).toBeGreaterThan(0);
  expect(response.writableLength).toBeLessThan(5 * name.length);
  handler.close();
  await once(server.close(), 'close');
});

it('ends its connections on close, so that the server can stop', async () => {
  const handler = hystrixStream();
  const server = createServer(handler);
  const response = await open(await serve(server));
  handler.close();
  await Promise.all([once(response.resume(), 'end'), once(server.close(), 'close')]);
  expect(vi.getTimerCount()).toBe(0);
});
