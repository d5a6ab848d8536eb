import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { loadConfig, loadConfigServer, refreshHandler } from 'hystrix-ts/config';
import { Hystrix } from 'hystrix-ts/core';
import { afterEach, expect, it, onTestFinished } from 'vitest';
import { configServer, serve } from './config-server-double.js';
import { folderWith, TIMEOUT, timeoutInForce } from './scratch-folder.js';

const SIZE = 'hystrix.threadpool.default.coreSize';

afterEach(() => Hystrix.reset());

async function twoSources() {
  const keys = { [SIZE]: 1 };
  const server = await configServer({ main: { 'application.yml': keys } });
  const folder = folderWith({ 'application.yml': `${TIMEOUT}: 1\n` });
  const options = { env: {}, onError: () => undefined };
  const url = server.url.replace('//', '//ann:hunter2@');
  const sources = [await loadConfigServer(url, options), loadConfig(folder, options)];
  onTestFinished(async () => void (await Promise.all(sources.map((source) => source.close()))));
  writeFileSync(join(folder, 'application.yml'), `${TIMEOUT}: 2\n`);
  keys[SIZE] = 2;
  return server;
}

async function ask(url, method = 'POST') {
  const response = await fetch(url, { method, body: method === 'POST' ? '{}' : undefined });
  expect(response.headers.get('content-type')).toBe('application/json');
  return { status: response.status, allow: response.headers.get('allow'), body: await response.json() };
}

it.each([
  ['node:http', refreshHandler],
  ['Express', express().use(express.text()).all('/', refreshHandler)],
  ['Express, called first', express().use(refreshHandler())],
])('refreshes every source on POST alone, in %s', async (_, handler) => {
  await twoSources();
  const { url } = await serve(handler);
  for (const method of ['GET', 'PUT'])
    expect(await ask(url, method)).toMatchObject({ status: 405, allow: 'POST' });
  expect(timeoutInForce()).toBe(1);
  expect(await ask(url)).toMatchObject({ status: 200, body: [TIMEOUT, SIZE] });
  expect(timeoutInForce()).toBe(2);
  expect(await ask(url)).toMatchObject({ status: 200, body: [] });
});

it('answers 500 if a source fails, and still refreshes the others', async () => {
  const server = await twoSources();
  const { url } = await serve(refreshHandler);
  await server.stop();
  const { status, body } = await ask(url);
  expect(status).toBe(500);
  expect(body.error).toMatch(`${server.url}/application/default: The config server cannot be reached`);
  expect(timeoutInForce()).toBe(2);
});

it('names the cure when it is given what it cannot answer', () => {
  expect(() => refreshHandler({ method: 'POST' }, { send() {} })).toThrow(/refreshConfig\(\)/);
});
